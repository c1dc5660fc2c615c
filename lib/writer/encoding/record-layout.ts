import { wholeNumber } from '../../core/checks.js';
import { WIDEST_LINE } from '../../core/fastxpp-tag.js';
import type { SequenceFormat } from '../../sequence/dialects.js';

/** The options that shape the text of a format. */
export interface LayoutOptions {
  /** Letters in a FASTA line. Default: 60. Plain FASTA takes 0 for no wrapping, and fastxpp 1 to 998. */
  lineWidth?: number;
  /** Whether fastxpp is written as FASTQ, or as FASTA without qualities. Default: as the first record has it. */
  qualities?: boolean;
}

/** How records are laid out. */
export interface Layout {
  isTagged: boolean;
  /** Undefined leaves it to the first record. */
  hasQuality: boolean | undefined;
  /** For FASTA. 0 leaves the sequence on one line. */
  lineWidth: number;
}

export const SEQUENCE_FORMATS: SequenceFormat[] = ['fasta', 'fastq', 'fastxpp'];
const USUAL_LINE_WIDTH = 60;

/** Checks the options that `format` uses. */
export function layoutOf(format: SequenceFormat, options: LayoutOptions): Layout {
  const lineWidth = options?.lineWidth ?? USUAL_LINE_WIDTH;
  if (format !== 'fastxpp') {
    return {
      isTagged: false,
      hasQuality: format === 'fastq',
      lineWidth: wholeNumber('lineWidth', lineWidth, 0),
    };
  }
  const hasQuality = options?.qualities;
  if (hasQuality !== undefined && typeof hasQuality !== 'boolean') {
    throw new TypeError(`qualities must be a boolean, not ${typeof hasQuality}`);
  }
  return { isTagged: true, hasQuality, lineWidth: wholeNumber('lineWidth', lineWidth, 1, WIDEST_LINE) };
}
