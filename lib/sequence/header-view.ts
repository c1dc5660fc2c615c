import { SEQUENCE } from '../backend/sequence-kernels.js';
import { decodeText } from '../core/text.js';
import { splitHeader } from './record.js';
import type { RowView } from './view.js';

/** What a tagged header says of its record: a plain object, safe to keep. */
export interface HeaderRecord {
  /** The header line, without its marker and its tag. */
  header: string;
  /** The header's first word. */
  id: string;
  /** What follows the white space after it, or `''`. */
  description: string;
  /** The number of letters in the sequence. */
  length: number;
}

/** The reader's current header. One view is reused, so it is valid only until the reader advances. */
export interface HeaderView extends Readonly<HeaderRecord> {
  /** An owned copy. */
  toRecord(): HeaderRecord;
}

export class HeaderRowView implements HeaderView {
  /** The header of a record that was too long to be in the window with it. Its row has only the length. */
  held: Uint8Array | undefined = undefined;
  private readonly rows: RowView['rows'];

  constructor(private readonly whole: RowView) {
    this.rows = whole.rows;
  }

  get header(): string {
    this.rows.current();
    return this.held ? decodeText(this.held, 0, this.held.length) : this.whole.header;
  }

  get id(): string {
    return this.held ? splitHeader(this.header).id : this.whole.id;
  }

  get description(): string {
    return this.held ? splitHeader(this.header).description : this.whole.description;
  }

  get length(): number {
    const { rows } = this;
    const row = rows.current();
    return rows.table[row + SEQUENCE + 1] - rows.table[row + SEQUENCE];
  }

  toRecord(): HeaderRecord {
    const { header, id, description, length } = this;
    return { header, id, description, length };
  }

  toJSON(): HeaderRecord {
    return this.toRecord();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): unknown {
    return this.rows.at < 0 ? '[stale view]' : this.toRecord();
  }
}
