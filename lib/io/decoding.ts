import type { DecompressOptions } from '../codec/decompress.js';
import { decompressed } from '../codec/decompress.js';
import { type Compression, detectCompression } from '../codec/detect.js';
import { SourceFault } from '../errors.js';
import { LineEndings } from './line-endings.js';
import { type Replay, Sniffer } from './sniffer.js';
import type { Source } from './source.js';
import { Utf16Source } from './utf16.js';

/** The first bytes of gzip, zstd, bzip2, xz, and of zip and zstd's skippable frames. */
function mayBeCompressed(first: number): boolean {
  return first === 0x1f || first === 0x28 || first === 0x42 || first === 0xfd || (first & 0xf0) === 0x50;
}

function mayBeMarked(first: number): boolean {
  return first === 0xef || first >= 0xfe;
}

/** Turns stored bytes into UTF-8 lines that end in LF or CRLF, and remembers what it found on the way. */
export class Decoding {
  compression: Compression | undefined;
  isUtf16 = false;
  readonly text: LineEndings;

  /** `onMark` is told the length of a UTF-8 byte-order mark, which positions count although it is dropped. */
  constructor(
    stored: Source,
    private readonly decompressOptions: () => DecompressOptions,
    private readonly onMark: (length: number) => void,
  ) {
    const plain = new Sniffer(stored, mayBeCompressed, (head, whole) => this.decompress(head, whole));
    this.text = new LineEndings(
      new Sniffer(plain, mayBeMarked, (head, whole) => this.transcode(head, whole)),
    );
  }

  private decompress(head: Buffer, whole: Replay): Source {
    this.compression = detectCompression(head);
    return this.compression ? decompressed(whole, this.compression, this.decompressOptions()) : whole;
  }

  private transcode(head: Buffer, whole: Replay): Source {
    const mark = head.toString('hex', 0, 4);
    if (mark.startsWith('efbbbf')) {
      this.onMark(3);
      return whole.skip(3);
    }
    if (mark === 'fffe0000')
      throw new SourceFault('WRONG_FORMAT', 'the input is UTF-32 text; save it as UTF-8');
    this.isUtf16 = mark.startsWith('fffe') || mark.startsWith('feff');
    return this.isUtf16 ? new Utf16Source(whole.skip(2), head[0] === 0xfe) : whole;
  }
}
