import { currentBackend } from '../backend/loader.js';
import { compressing } from '../codec/compress.js';
import { checkCallback, oneOf, threadCount } from '../core/checks.js';
import { SeqlaneError } from '../core/errors.js';
import { pathOf } from '../core/host.js';
import { warnOfUnknownOptions } from '../core/option-names.js';
import type { Sink } from '../core/stages.js';
import { type WarningOptions, warn } from '../core/warnings.js';
import { fileOutput } from './files.js';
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

/** The sink that `open` gives, under a compressor if the options or `path` ask for one. */
export function withCompression(open: () => Sink, options: WriterOptions, path?: string): Sink {
  if (typeof options !== 'object' || options === null) throw new TypeError('options must be an object');
  checkCallback('onWarning', options.onWarning);
  warnOfUnknownOptions(options, path ?? '<output>');
  const compression = oneOf(
    'compression',
    options.compression ?? compressionByName(path),
    OUTPUT_COMPRESSIONS,
  );
  const threads = threadCount(options.threads);
  const sink = open();
  if (compression === 'none') return sink;
  try {
    return compressing(sink, compression === 'zstd' ? 'zstd' : 'bgzf', {
      codecs: currentBackend().codecs,
      threads,
      level: options.compressionLevel,
      warn: (code, message) => warn(options, path ?? '<output>', code, message),
    });
  } catch (error) {
    sink.abort();
    throw error;
  }
}

/** Opens all the stages between a writer and its output. */
export function openOutput(output: Output, options: WriterOptions): Sink {
  const open = () => (output instanceof MemoryOutput ? openMemory(output) : fileOutput.open(output));
  return withCompression(open, options, outputPath(output));
}
