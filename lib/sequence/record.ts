/** A FASTA or FASTQ record: a plain object of strings, safe to keep. */
export interface SequenceRecord {
  /** The header line, without its marker and without a fastxpp tag. */
  header: string;
  /** The header's first word: spaces and tabs before it are skipped, and the next one ends it. */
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
  const [lead, id] = /^[ \t]*([^ \t]*)[ \t]*/.exec(header) as RegExpExecArray;
  return { id, description: header.slice(lead.length) };
}
