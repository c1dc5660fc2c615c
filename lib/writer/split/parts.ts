import { END_BLOCK } from '../../codec/bgzf-block.js';
import { type PieceCompressor, pieceCompressor } from '../../codec/compress.js';
import { LINE_FEED, NO_BYTES } from '../../core/bytes.js';
import type { FileMember } from '../files.js';
import {
  compressOptions,
  type Output,
  outputPath,
  type Packing,
  packed,
  packingOf,
  textBefore,
  type WriterOptions,
} from '../output.js';
import { OutputSet } from '../output-set.js';
import { BLOCK_SIZE, Chain, LARGEST_PIECE } from './page-store.js';

/** One output of a `SplitWriter`, with the bytes that wait for it. */
export class Part extends Chain {
  hasPiece = false;

  constructor(
    readonly sink: Pick<FileMember, 'write'>,
    /** What the shared compressors must do to the text before `sink` gets it. */
    readonly packing: Packing,
  ) {
    // zstd does better with more at a time.
    super(packing === 'zstd' ? LARGEST_PIECE : BLOCK_SIZE);
  }
}

interface Shared {
  compressor: PieceCompressor;
  /** Whose pieces are being compressed, the oldest first. */
  owners: Part[];
}

/** The outputs of a `SplitWriter`. All files of one compression share a compressor, so a file costs no more than its name. */
export class Parts {
  readonly all: Part[] = [];
  readonly #set: OutputSet;
  readonly #known = new Map<FileMember, Part>();
  readonly #shared = new Map<Packing, Shared>();

  constructor(private readonly options: WriterOptions) {
    this.#set = new OutputSet({ append: options.append });
  }

  /** The same part for all names of one output. `checkHead` is shown the start of a text that is continued. */
  open(output: Output, checkHead: (head: Uint8Array, path: string | undefined) => void): Part {
    const { options } = this;
    const path = outputPath(output);
    const packing = packingOf(options, path);
    const member = this.#set.open(output);
    const known = this.#known.get(member);
    if (known) return known;

    const old = textBefore(options, path);
    checkHead(old.head, path);
    // A compressor of its own makes a pipe that is given up read as cut off, which whole pieces would not.
    const part = member.isDirect
      ? new Part(
          this.#set.stage(member, (stored) => packed(stored, options, path)),
          'none',
        )
      : new Part(member, packing);
    if (part.packing !== 'none' && !this.#shared.has(part.packing)) {
      const owners: Part[] = [];
      const deliver = (bytes: Uint8Array) => owners.shift()?.sink.write(bytes);
      const compressor = pieceCompressor(part.packing, compressOptions(options, path), deliver);
      this.#shared.set(part.packing, { compressor, owners });
    }
    this.#known.set(member, part);
    this.all.push(part);
    if (old.lacksLineFeed) this.send(part, Uint8Array.of(LINE_FEED));
    return part;
  }

  /** Passes on the next piece of a part's text, which is borrowed for the call. */
  send(part: Part, piece: Uint8Array): void {
    const shared = this.#shared.get(part.packing);
    part.hasPiece = true;
    shared?.owners.push(part);
    if (shared) shared.compressor.add(piece);
    else part.sink.write(piece);
  }

  close(): void {
    // A file of no bytes is not zstd.
    for (const part of this.all) if (part.packing === 'zstd' && !part.hasPiece) this.send(part, NO_BYTES);
    for (const { compressor } of this.#shared.values()) compressor.flush();
    for (const part of this.all) if (part.packing === 'bgzf') part.sink.write(END_BLOCK);
    this.#release();
    this.#set.close();
  }

  abort(): void {
    this.#release();
    this.#set.abort();
  }

  #release(): void {
    for (const { compressor } of this.#shared.values()) compressor.close();
    this.#shared.clear();
    this.#known.clear();
    this.all.length = 0;
  }
}
