import { unplacedFault } from '../buffer/places.js';
import { host } from '../core/host.js';
import { isMissing } from '../table/field-checks.js';
import type { Quirk } from '../table/leniency.js';
import type { TableRows } from '../table/table-rows.js';
import {
  type AttributeFault,
  type AttributeParser,
  type Attributes,
  bytesFor,
  type QuirkListener,
} from './attributes.js';
import { ATTRIBUTES } from './feature-columns.js';

/** Parses the ninth column of a reader's rows. */
export class AttributeReader implements QuirkListener {
  private row = 0;

  constructor(
    private readonly rows: TableRows,
    /** The engine changes it once it knows the format. */
    public parser: AttributeParser,
  ) {}

  /** Adds the attributes of `row` to `target`: all, or those of the key `only`. Says what is wrong, if anything. */
  read(row: number, target: Attributes, only?: string): AttributeFault | undefined {
    const { rows } = this;
    if (isMissing(rows, row, ATTRIBUTES)) return undefined;
    this.row = row;
    const start = rows.startOf(row, ATTRIBUTES);
    const end = rows.endOf(row, ATTRIBUTES);
    try {
      const text = rows.fieldText(row, ATTRIBUTES);
      // Other characters than ASCII's, and escaped quotes, make the text shorter than its bytes.
      const isSame = text.length === end - start && (rows.isAscii() || host.isAscii(rows.span(start, end)));
      return isSame
        ? this.parser(text, rows.bytes, start, target, only, this)
        : this.parser(text, bytesFor(text), 0, target, only, this);
    } catch (error) {
      const fault = unplacedFault(error);
      if (fault) return { code: fault.code, reason: fault.message };
      throw error;
    }
  }

  minds(quirk: Quirk): boolean {
    return this.rows.leniency.minds(quirk);
  }

  meet(quirk: Quirk, reason: string): AttributeFault | undefined {
    const { rows } = this;
    if (rows.leniency.mode === 'strict') return { code: 'INVALID_ATTRIBUTE', reason };
    rows.warnOnce(rows.lineNumber(this.row), 'NONSTANDARD', rows.leniency.accept(quirk, reason), quirk);
    return undefined;
  }
}
