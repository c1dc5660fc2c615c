import { BACKTICK } from '../../core/bytes.js';
import { type Tag, WIDEST_LINE } from '../../core/fastxpp-tag.js';
import type { OutputBuffer } from './output-buffer.js';
import { Refusal } from './record-checks.js';

/** What the nine and the seven digits of a tag can hold. */
const LONGEST_SEQUENCE = 999_999_999;
const MOST_LINES = 9_999_999;

/** The tag for `length` letters. FASTA lines grow past `lineWidth` where their count would not fit. */
export function tagFor(length: number, hasQuality: boolean, lineWidth: number): Tag {
  if (length > LONGEST_SEQUENCE) {
    throw new Refusal(
      'LIMIT_EXCEEDED',
      `has ${length} letters, but fastxpp holds at most ${LONGEST_SEQUENCE}`,
    );
  }
  if (hasQuality) return { length, lines: 1, bytesPerLine: length > WIDEST_LINE ? 0 : length + 1 };
  const width = Math.max(lineWidth, Math.ceil(length / MOST_LINES));
  return { length, lines: Math.ceil(length / width), bytesPerLine: Math.min(width, length) + 1 };
}

export function putTag(output: OutputBuffer, tag: Tag): void {
  output.putByte(BACKTICK);
  output.putDigits(tag.length, 9);
  output.putDigits(tag.lines, 7);
  output.putDigits(tag.bytesPerLine, 3);
  output.putByte(BACKTICK);
}
