// The fallback's codecs without Node. gzip is in the bundle, as nearly every file needs it and writers can't wait.
// The other decoders are fetched when a file turns out to need them.
import {
  ZStream,
  zlibDeflate,
  zlibDeflateInit2,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateReset,
  zlibInflateSetDictionary,
} from 'pako';
import { RAW_WINDOW_BITS, Zlib } from '../codec/fallback/inflater.js';
import { libraries, type OnDemand, type XzPackage } from '../codec/fallback/libraries.js';
import { allocate } from '../core/bytes.js';
import { SourceFault } from '../core/errors.js';
import { crc32 } from './codec-checksum.js';

const DEFLATE = 8;
const DEFAULT_MEMORY_LEVEL = 8;
const DEFAULT_STRATEGY = 0;

/** A failure is thrown once, and the next reader tries again: the network may be back. */
function onDemand<Package>(format: string, load: () => Promise<Package>): OnDemand<Package> {
  let loaded: Package | undefined;
  let loading: Promise<void> | undefined;
  let failure: SourceFault | undefined;
  return () => {
    const fault = failure;
    if (fault) {
      loading = failure = undefined;
      throw fault;
    }
    loading ??= load().then(
      (value) => {
        loaded = value;
      },
      (cause) => {
        failure = new SourceFault('CODEC_NOT_LOADED', `the ${format} decoder could not be loaded`, { cause });
      },
    );
    return loaded ?? loading;
  };
}

/** Gives `stream` all its input, and room for all its output. */
function withBuffers(stream: ZStream, input: Uint8Array, room: number): ZStream {
  const buffers = {
    input,
    next_in: 0,
    avail_in: input.length,
    output: allocate(room),
    next_out: 0,
    avail_out: room,
  };
  return Object.assign(stream, buffers);
}

function inflateRaw(deflated: Uint8Array, size: number): Uint8Array | undefined {
  const stream = withBuffers(new ZStream(), deflated, size + 1);
  zlibInflateInit2(stream, RAW_WINDOW_BITS);
  const hasEnded = zlibInflate(stream, Zlib.finish) === Zlib.streamEnd;
  return hasEnded && stream.next_out === size && stream.avail_in === 0
    ? stream.output.subarray(0, size)
    : undefined;
}

function deflateRaw(content: Uint8Array, level: number): Uint8Array {
  // More than zlib's bound for any level.
  const stream = withBuffers(new ZStream(), content, content.length + (content.length >> 3) + 64);
  zlibDeflateInit2(stream, level, DEFLATE, RAW_WINDOW_BITS, DEFAULT_MEMORY_LEVEL, DEFAULT_STRATEGY);
  zlibDeflate(stream, Zlib.finish);
  return stream.output.subarray(0, stream.next_out);
}

/** Bundlers differ in whether they give a CommonJS package's exports by name. */
function exportsOf<Exports>(module: Exports & { default?: Exports }): Exports {
  return module.default ?? module;
}

/** Gives the fallback its codecs in a browser. */
export function plugInBrowserCodecs(): void {
  const pako = { ZStream, zlibInflate, zlibInflateInit2, zlibInflateReset, zlibInflateSetDictionary };
  Object.assign(libraries, {
    pako: () => pako,
    fzstd: onDemand('zstd', () => import('fzstd')),
    bzip2: onDemand('bzip2', async () => (await import('@openpgp/unbzip2-stream/lib/bzip2.js')).default),
    xz: onDemand(
      'xz',
      async () => exportsOf(await import('xz-decompress')).XzReadableStream as unknown as XzPackage,
    ),
    inflateRaw,
    inflateBlock: undefined,
    deflateRaw,
    crc32,
    zstdCompressor: () => undefined,
  } satisfies Record<keyof typeof libraries, unknown>);
}
