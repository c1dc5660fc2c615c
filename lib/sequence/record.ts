/** A FASTA or FASTQ record: a plain object of strings, safe to keep. */
export interface SequenceRecord {
  /** The header line, without its marker and without a fastxpp tag. */
  header: string;
  /** The header up to its first space or tab. */
  id: string;
  /** What follows that run of white space, or `''`. */
  description: string;
  /** The letters, without line breaks. */
  sequence: string;
  /** Absent for FASTA. */
  quality?: string;
}

/** A FASTQ record, which always has its qualities. */
export interface FastqRecord extends SequenceRecord {
  quality: string;
}

/** Splits a header that is already a string. */
export function splitHeader(header: string): { id: string; description: string } {
  const gap = /[ \t]+/.exec(header);
  if (!gap) return { id: header, description: '' };
  return { id: header.slice(0, gap.index), description: header.slice(gap.index + gap[0].length) };
}
