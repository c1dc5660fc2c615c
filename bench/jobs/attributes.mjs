/** Adds a GFF3 feature to `counts`, and visits each of its attributes. */
export function addFeature(counts, { start, end, attributes }) {
  counts.records++;
  counts.span += end - start;
  for (const key in attributes) counts.values += attributes[key].length;
}
