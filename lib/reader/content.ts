import { asciiText } from '../core/text.js';

/** A first line this long shows all that it can. A tar archive is the last to give itself away. */
export const ENOUGH_TO_RECOGNISE = 262;
const HEAD_LENGTH = 48;

/** What may start with a sequence format's marker or comment, and yet is something else. */
const LOOKALIKES: [RegExp, string][] = [
  [/^@(?:HD\tVN|SQ\tSN|RG\tID|PG\tID):/, 'a SAM file; pipe it through `samtools fastq`'],
  [/^(?:(?:[ -~]\0){4}|(?:\0[ -~]){4})/, 'UTF-16 text without a byte-order mark; save it as UTF-8'],
  [/^##fileformat=VCF/, 'a VCF file'],
  [/^##gff-version/, 'a GFF file; use Gff3Parser'],
  [/^# STOCKHOLM \d/, 'a Stockholm alignment'],
  [/^#NEXUS\b/, 'a NEXUS file'],
];

/** What inputs start with, and what to tell someone who gave one to the wrong reader. */
const SIGNS: [RegExp, string][] = [
  ...LOOKALIKES,
  [/^BAM\cA/, 'a BAM file; pipe it through `samtools fastq`'],
  [/^CRAM[^ -~]/, 'a CRAM file; pipe it through `samtools fastq`'],
  [/^NCBI\.sra/, 'an SRA archive; convert it with `fasterq-dump`'],
  [/^BCF\cB/, 'a BCF file'],
  [/^LOCUS {2}/, 'a GenBank file'],
  [/^(?:\x89HDF|\x8bPOD)/, 'raw nanopore signal, which needs basecalling'],
  [/^(?:.\x8b[\b]|\(\xb5\/\xfd)/s, 'a file that was compressed twice; decompress it once first'],
  [/^\s*<(?:!doctype|html|\?xml)/i, 'an HTML or XML page, perhaps from a failed download'],
  [/^\{\\rtf/, 'an RTF document; save it as plain text'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer; run `git lfs pull`'],
  [/^[^\0]{8,}\0{8}/, 'a tar archive or other binary data'],
  // Ctrl-A joins the headers of NCBI's merged entries.
  [/[^\cA\t\n\r -\xff]|^[^>].*\cA|^\cA/, 'binary data'],
  [/^>/, 'FASTA; use FastaParser or FastxParser'],
  [/^@/, 'FASTQ; use FastqParser or FastxParser'],
];

/** Says what an input is, as in "this looks like ...", from the start of its first line. */
export function recogniseContent(
  bytes: Uint8Array,
  start: number,
  end: number,
  signs = SIGNS,
): string | undefined {
  const line = asciiText(bytes, start, Math.min(end, start + ENOUGH_TO_RECOGNISE));
  if (line.includes('\0') && line.startsWith('ustar', 257))
    return 'a tar archive; unpack it, or pipe it through `tar -xO`';
  const head = line.slice(0, HEAD_LENGTH);
  return signs.find(([sign]) => sign.test(head))?.[1];
}

/** Whether a first line that starts with the right marker belongs to another kind of file. */
export function isLookalike(bytes: Uint8Array, start: number, end: number): boolean {
  return recogniseContent(bytes, start, end, LOOKALIKES) !== undefined;
}
