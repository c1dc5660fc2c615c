import { Parser } from '../../reader/record-reader.js';
import type { Input } from '../../source/input.js';
import { BedEngine, type BedOptions } from './bed-engine.js';
import type { BedRecord, BedView } from './bed-view.js';

/** Reads BED3 to BED12, and BEDn+m such as narrowPeak. */
export class BedParser extends Parser<BedView, BedRecord> {
  constructor(input: Input, options: BedOptions = {}) {
    super(new BedEngine(input, options));
  }
}
