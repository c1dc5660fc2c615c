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

const FILTERS = {
  bed: [seqlane.BedParser, seqlane.BedWriter, (peak) => peak.score >= 500],
  gtf: [seqlane.GtfParser, seqlane.GtfWriter, (feature) => feature.type === 'exon'],
};

/** Keeps about half of the rows. Without an `output` it only counts them. */
export function filter([path], { format, output, ...options }) {
  const [Parser, Writer, isWanted] = FILTERS[format];
  const writer = output && new Writer(output, options);
  let records = 0;
  let kept = 0;
  for (const view of new Parser(path, options).views()) {
    records++;
    if (!isWanted(view)) continue;
    kept++;
    if (writer) writer.write(view);
  }
  if (writer) writer.close();
  return { records, kept };
}

export function gtf([path], options) {
  const counts = { records: 0, span: 0, values: 0 };
  for (const feature of new seqlane.GtfParser(path, options)) addFeature(counts, feature);
  return counts;
}
