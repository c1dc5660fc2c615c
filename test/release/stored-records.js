// The records in stored-dffffa8.json.
const record = (id, description, sequence) => ({
  header: `${id} ${description}`.trim(),
  id,
  description,
  sequence,
});

/** The first spans two BGZF blocks. */
export const GENOME = [
  record('long', 'two blocks', 'GATTACA'.repeat(10_000)),
  record('chr1', 'wrapped, with a short last line', 'ACGTN'.repeat(25)),
  record('chr2', '', 'acgt'.repeat(30)),
  record('p', 'prot\u00e9ine', 'MKV*'),
];

/** The second is too long for the tag's line width. */
export const READS = [
  { ...record('r1', '1:N:0', 'ACGTN'), quality: '@I5#!' },
  { ...record('r2', '', 'GC'.repeat(500)), quality: '+~'.repeat(500) },
  { ...record('r3', '', ''), quality: '' },
  { ...record('r4', '', 'TTA'), quality: '???' },
];
