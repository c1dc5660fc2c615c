import { currentBackend } from '../backend/loader.js';
import { inflateBlock, readBlockInfo, readRange } from '../codec/bgzf.js';
import { isBlockHeader } from '../codec/bgzf-block.js';
import { detectCompression, MAGIC_LENGTH } from '../codec/detect.js';
import { concatBytes, NO_BYTES } from '../core/bytes.js';
import { SeqlaneError, SourceFault } from '../core/errors.js';
import { fileInput } from '../source/files.js';
import type { RegularFile } from '../source/origin.js';
import { type BlockIndex, blockOf, indexBlocks } from './block-index.js';

export function cannotIndex(path: string | undefined, reason: string): SeqlaneError {
  return new SeqlaneError('CANNOT_INDEX', `${path} can't be indexed: ${reason}`);
}

export function staleIndex(path: string, extension: string, reason: string): SeqlaneError {
  const remedy = `if the file has changed, index it again with \`seqlane faidx ${path}\``;
  return new SeqlaneError('STALE_INDEX', `${path}.${extension} does not fit its file: ${reason}; ${remedy}`);
}

/** A plain or BGZF file whose text can be read at any position. */
export class StoredText {
  readonly isBgzf: boolean;
  /** BGZF can be read only once this is set. */
  blocks: BlockIndex | undefined;
  private readonly file: RegularFile;
  private readonly backend = currentBackend();
  /** The block that was inflated last, as neighbouring regions often follow each other. */
  private last = { block: -1, content: NO_BYTES };

  constructor(readonly path: string) {
    const kind = fileInput.kindOf(path);
    const file = kind === 'file' && fileInput.open(path).regularFile;
    if (!file)
      throw cannotIndex(path, `it is ${kind === 'directory' ? 'a directory' : 'not a regular file'}`);
    this.file = file;
    try {
      const compression = detectCompression(readRange(this.file, 0, MAGIC_LENGTH));
      this.isBgzf = compression === 'bgzf';
      if (compression && !this.isBgzf) {
        throw cannotIndex(
          path,
          `${compression} can only be read from its start; compress the file with bgzip instead`,
        );
      }
    } catch (error) {
      this.close();
      throw this.named(error);
    }
  }

  private named(error: unknown): unknown {
    return error instanceof SourceFault
      ? new SeqlaneError(error.code, `${this.path}: ${error.message}`)
      : error;
  }

  indexBlocks(): BlockIndex {
    try {
      return indexBlocks(this.file);
    } catch (error) {
      throw this.named(error);
    }
  }

  /** `length` bytes from `position`, or as many as there are. They must not be changed. */
  read(position: number, length: number): Uint8Array {
    const { blocks } = this;
    if (!blocks) return readRange(this.file, position, length);
    const pieces: Uint8Array[] = [];
    const end = position + length;
    for (
      let block = blockOf(blocks, position);
      block < blocks.text.length && blocks.text[block] < end;
      block++
    ) {
      const start = blocks.text[block];
      pieces.push(this.contentOf(blocks, block).subarray(Math.max(0, position - start), end - start));
    }
    return pieces.length === 1 ? pieces[0] : concatBytes(pieces);
  }

  /** The text from one entry of the index to the next. Empty blocks may lie between them. */
  private contentOf({ stored, text }: BlockIndex, block: number): Uint8Array {
    if (this.last.block === block) return this.last.content;
    const { file } = this;
    const end = stored[block + 1] ?? file.size;
    let content = NO_BYTES;
    let at = stored[block];
    try {
      while (at < end) {
        const { compressedSize, size } = readBlockInfo(file, at);
        if (size > 0 && content.length > 0) break;
        if (size > 0) content = inflateBlock(file, at, this.backend.codecs);
        at += compressedSize;
      }
    } catch (error) {
      const isMisplaced =
        error instanceof SourceFault && !isBlockHeader(readRange(file, at, MAGIC_LENGTH), 0);
      if (!isMisplaced) throw this.named(error);
    }
    if (at !== end || (block + 1 < text.length && text[block] + content.length !== text[block + 1])) {
      throw staleIndex(this.path, 'gzi', `the block at compressed byte ${stored[block]} is not as it says`);
    }
    this.last = { block, content };
    return content;
  }

  close(): void {
    this.last = { block: -1, content: NO_BYTES };
    this.file.close();
  }
}
