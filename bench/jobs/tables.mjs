import * as seqlane from 'seqlane';
import { addFeature } from './attributes.mjs';

export { prepare } from './sequences.mjs';

export function bed([path], { asRecords, ...options }) {
  const parser = new seqlane.BedParser(path, options);
  let records = 0;
  let span = 0;
  for (const row of asRecords ? parser.records() : parser.views()) {
    records++;
    span += row.end - row.start;
  }
  return { records, span };
}

export function delimited([path], options) {
  const counts = { records: 0, span: 0 };
  for (const row of new seqlane.DelimitedReader(path, options)) {
    counts.records++;
    counts.span += row.getInt(2) - row.getInt(1);
  }
  return counts;
}

export function gff3([path], options) {
  const counts = { records: 0, span: 0, values: 0 };
  for (const feature of new seqlane.Gff3Parser(path, options)) addFeature(counts, feature);
  return counts;
}
