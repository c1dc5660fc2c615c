import { NO_BYTES } from '../bytes.js';
import { SourceFault } from '../errors.js';
import { PENDING, type Source } from './source.js';

/** Transcodes UTF-16, after its byte-order mark, to UTF-8. */
export class Utf16Source implements Source {
  private readonly input = Buffer.allocUnsafeSlow(64 * 1024);
  /** Bytes at the front of `input` that are not yet a whole character. */
  private held = 0;
  private output = NO_BYTES;

  constructor(
    private readonly source: Source,
    private readonly isBigEndian: boolean,
  ) {}

  read(target: Buffer, start: number, end: number): number {
    const { input } = this;
    while (this.output.length === 0) {
      const count = this.source.read(input, this.held, input.length);
      if (count === 0 && this.held > 0)
        throw new SourceFault('TRUNCATED', 'the UTF-16 text ends inside a character');
      if (count === 0 || count === PENDING) return count;
      const length = this.held + count;
      let whole = length & ~1;
      const isHalfAPair = whole > 0 && (input[whole - (this.isBigEndian ? 2 : 1)] & 0xfc) === 0xd8;
      if (isHalfAPair) whole -= 2;
      if (this.isBigEndian) input.subarray(0, whole).swap16();
      this.output = Buffer.from(input.toString('utf16le', 0, whole));
      this.held = input.copy(input, 0, whole, length);
    }
    const count = this.output.copy(target, start, 0, end - start);
    this.output = this.output.subarray(count);
    return count;
  }

  isReady(): boolean {
    return this.output.length > 0 || this.source.isReady();
  }

  close(): void {
    this.source.close();
  }
}
