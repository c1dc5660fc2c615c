import { allocate, copyBytes, NO_BYTES } from '../../core/bytes.js';
import { SourceFault } from '../../core/errors.js';
import { host } from '../../core/host.js';
import { PENDING, type Source } from '../../core/stages.js';

/** Transcodes UTF-16, after its byte-order mark, to UTF-8. */
export class Utf16Source implements Source {
  private readonly input = allocate(64 * 1024);
  /** Bytes at the front of `input` that are not yet a whole character. */
  private held = 0;
  private output = NO_BYTES;

  constructor(
    private readonly source: Source,
    private readonly isBigEndian: boolean,
  ) {}

  read(target: Uint8Array, start: number, end: number): number {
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
      this.output = host.utf8Bytes(host.utf16Text(this.unitsOf(whole)));
      this.held = copyBytes(input, whole, length, input, 0);
    }
    const count = copyBytes(this.output, 0, end - start, target, start);
    this.output = this.output.subarray(count);
    return count;
  }

  private unitsOf(size: number): Uint16Array {
    const words = new DataView(this.input.buffer);
    const units = new Uint16Array(size / 2);
    for (let index = 0; index < units.length; index++)
      units[index] = words.getUint16(2 * index, !this.isBigEndian);
    return units;
  }

  isReady(): boolean {
    return this.output.length > 0 || this.source.isReady();
  }

  close(): void {
    this.source.close();
  }
}
