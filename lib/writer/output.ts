import { currentBackend } from '../backend/loader.js';
import { type CompressOptions, compressing } from '../codec/compress.js';
import { NO_BYTES } from '../core/bytes.js';
import { checkCallback, checkFlag, oneOf, threadCount, wholeNumber } from '../core/checks.js';
import { SeqlaneError } from '../core/errors.js';
import { pathOf } from '../core/host.js';
import { warnOfUnknownOptions } from '../core/option-names.js';
import type { Sink } from '../core/stages.js';
import { type WarningOptions, warn } from '../core/warnings.js';
import { NO_TEXT, type OldText, oldTextOf } from './appending.js';
import { fileOutput, type StoredSink } from './files.js';
import { MemoryOutput, openMemory } from './memory-output.js';

/** Where a writer writes: a path, a file descriptor, which stays open, or memory. */
export type Output = string | URL | number | MemoryOutput;

/** `gzip` is written as BGZF, which every gzip reader takes. */
export type OutputCompression = 'none' | 'gzip' | 'bgzf' | 'zstd';

export const OUTPUT_COMPRESSIONS: OutputCompression[] = ['none', 'gzip', 'bgzf', 'zstd'];

/** The options that every writer takes. */
export interface WriterOptions extends WarningOptions {
  /** Default: by the path's extension (`.gz`, `.bgz`, `.bgzf`, `.zst`, `.zstd`), else `none`. */
  compression?: OutputCompression;
  /** 0 to 9 for gzip (default: 2), and 1 to 19 for zstd (default: 3). */
  compressionLevel?: number;
  /** Threads that compress, the calling one included. Default: the cores, up to 8. */
  threads?: number;
  /** Adds to a file, on `close`, rather than replace it. */
  append?: boolean;
}

/** The output's path, where it has one. */
export function outputPath(output: Output): string | undefined {
  if (typeof output === 'string' || output instanceof URL) return pathOf(output);
  if (typeof output === 'number' || output instanceof MemoryOutput) return undefined;
  throw new TypeError(
    'the output must be a path, a file descriptor or a MemoryOutput; for a stream, use encodeRecords',
  );
}

function compressionByName(path = ''): OutputCompression {
  if (/\.(?:gz|bgzf?)$/i.test(path)) return 'bgzf';
  if (/\.zstd?$/i.test(path)) return 'zstd';
  const other = /\.(?:bz2|xz|zip)$/i.exec(path);
  if (!other) return 'none';
  const advice = 'use .gz or .zst, or write to stdout and pipe that through the compressor';
  throw new SeqlaneError('UNSUPPORTED_COMPRESSION', `${path}: seqlane can't write ${other[0]}; ${advice}`);
}

/** A compression as the codecs name it. */
export type Packing = 'none' | 'bgzf' | 'zstd';

export function checkWriterOptions(options: WriterOptions, path: string | undefined): void {
  if (typeof options !== 'object' || options === null) throw new TypeError('options must be an object');
  checkCallback('onWarning', options.onWarning);
  warnOfUnknownOptions(options, path ?? '<output>');
  checkFlag('append', options.append);
  oneOf('compression', options.compression ?? 'none', OUTPUT_COMPRESSIONS);
  threadCount(options.threads);
}

const MEBIBYTE = 2 ** 20;

/** Checks the option `maxMemory`. */
export function memoryBudget(maxMemory: number | undefined): number {
  return wholeNumber('maxMemory', maxMemory ?? 256 * MEBIBYTE, MEBIBYTE);
}

export function packingOf(options: WriterOptions, path: string | undefined): Packing {
  const compression = options.compression ?? compressionByName(path);
  return compression === 'gzip' ? 'bgzf' : compression;
}

export function compressOptions(options: WriterOptions, path: string | undefined): CompressOptions {
  return {
    codecs: currentBackend().codecs,
    threads: threadCount(options.threads),
    level: options.compressionLevel,
    warn: (code, message) => warn(options, path ?? '<output>', code, message),
  };
}

/** `sink`, under a compressor if the checked options or `path` ask for one. */
export function packed(sink: StoredSink, options: WriterOptions, path: string | undefined): Sink {
  try {
    const packing = packingOf(options, path);
    if (packing === 'none') return sink;
    const compressor = compressing(sink, packing, compressOptions(options, path));
    // This sends the magic number, so that a program that dies at once leaves what reads as cut off, not as empty.
    if (sink.isDirect) compressor.write(NO_BYTES);
    return compressor;
  } catch (error) {
    sink.abort();
    throw error;
  }
}

/** What a writer to `path` continues. Throws if it can't. */
export function textBefore(options: WriterOptions, path: string | undefined): OldText {
  const packing = packingOf(options, path);
  return options.append && path !== undefined ? oldTextOf(path, packing) : NO_TEXT;
}

/** Opens all the stages between a writer and its output. */
export function openOutput(output: Output, options: WriterOptions): Sink {
  const path = outputPath(output);
  // A name that can't be written is refused before anything is opened.
  packingOf(options, path);
  const stored =
    output instanceof MemoryOutput
      ? openMemory(output)
      : fileOutput.open(output, { append: options.append, keepsWork: true });
  return packed(stored, options, path);
}
