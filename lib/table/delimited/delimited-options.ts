import { CARRIAGE_RETURN, LINE_FEED, TAB } from '../../core/bytes.js';
import { wholeNumber } from '../../core/checks.js';
import { host } from '../../core/host.js';
import type { LineAction, TableOptions } from '../table-engine.js';

/** Decides what becomes of a line, from its bytes without the ending, which are borrowed for the call. */
export type LinePolicy = (line: Uint8Array) => LineAction;

/** The options of a `DelimitedReader`. */
export interface DelimitedOptions extends TableOptions {
  /** One ASCII character, or the value of any byte. Default: a tab. */
  delimiter?: string | number;
  /** Whether the first row is a header, unless the policy has named one by then. Default: false. */
  hasHeader?: boolean;
  /** The header has no name for the first column, as R writes it. That column is named `''`. Default: false. */
  rowNames?: boolean;
  /** Drops the quotes around a whole field, and halves doubled ones. Default: false. */
  unquote?: boolean;
  /** Called once a line, after every row above it has been delivered. Default: skips empty rows. */
  policy?: LinePolicy;
  /** A row with more fields is an error. Default: 4096. */
  maxFields?: number;
}

export function delimiterOf(delimiter: string | number = TAB): number {
  if (typeof delimiter === 'string' && host.utf8Bytes(delimiter).length !== 1) {
    throw new RangeError(`delimiter must be one byte, not ${JSON.stringify(delimiter)}`);
  }
  const byte =
    typeof delimiter === 'string' ? delimiter.charCodeAt(0) : wholeNumber('delimiter', delimiter, 0, 255);
  if (byte === LINE_FEED || byte === CARRIAGE_RETURN)
    throw new RangeError("delimiter can't be a line ending");
  return byte;
}
