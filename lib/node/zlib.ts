// Importing the codecs' packages takes 12 ms, so they are loaded on first use, which must be synchronous. A bundler
// follows the plain `require` calls, which must reach dist/ as they are. Unbundled, those calls throw.
import type * as Fzstd from 'fzstd';
import type * as Pako from 'pako';
import type { Bzip2, Libraries, XzPackage } from '../codec/fallback/libraries.js';
import { type InflateWhole, inflateBlock } from './zlib-block.js';

/** What node:zlib has since Node 22.15. */
interface ZlibWithZstd {
  zstdCompressSync?(bytes: Uint8Array, options: { params: Record<number, number> }): Buffer;
  constants: Record<string, number>;
}

const zlib = () => process.getBuiltinModule('node:zlib');

function lazily<Package>(name: string, bundled: () => Package): () => Package {
  let loaded: Package | undefined;
  return () => {
    try {
      loaded ??= bundled();
    } catch {
      loaded = process.getBuiltinModule('node:module').createRequire(import.meta.url)(name) as Package;
    }
    return loaded;
  };
}

const inflateWhole: InflateWhole = (deflated, options) => {
  let result: { buffer: Buffer; engine: { bytesWritten: number } };
  try {
    result = zlib().inflateRawSync(deflated, { ...options, info: true }) as unknown as typeof result;
  } catch {
    return undefined;
  }
  const { buffer, engine } = result;
  return {
    content: new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.length),
    used: engine.bytesWritten,
  };
};

/** Runs `load` with a global `require` for built-in modules, which a bundle in ES module format would lack. */
function withBuiltIns<Package>(load: () => Package): Package {
  if ('require' in globalThis) return load();
  const builtIn = (name: string) => {
    const module = process.getBuiltinModule(name);
    if (!module) throw new Error(`${name} is not a built-in module`);
    return module;
  };
  Object.assign(globalThis, { require: builtIn });
  try {
    return load();
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}

// As it loads, this package requires stream/web.
const xz = lazily<{ XzReadableStream: XzPackage }>('xz-decompress', () =>
  withBuiltIns(() => require('xz-decompress')),
);

export const nodeLibraries: Libraries = {
  pako: lazily<typeof Pako>('pako', () => require('pako')),
  fzstd: lazily<typeof Fzstd>('fzstd', () => require('fzstd')),
  bzip2: lazily<Bzip2>('@openpgp/unbzip2-stream/lib/bzip2.js', () =>
    require('@openpgp/unbzip2-stream/lib/bzip2.js'),
  ),
  xz: () => xz().XzReadableStream,
  inflateRaw(deflated, size) {
    // Room for a byte too many keeps the output in one piece.
    const inflated = inflateWhole(deflated, { chunkSize: Math.max(size + 1, 64), maxOutputLength: size + 1 });
    return inflated?.content.length === size && inflated.used === deflated.length
      ? inflated.content
      : undefined;
  },
  inflateBlock: (deflated, bit, history) => inflateBlock(inflateWhole, deflated, bit, history),
  deflateRaw: (content, level) => zlib().deflateRawSync(content, { level }),
  crc32: (bytes, checksum = 0) => zlib().crc32(bytes, checksum),
  zstdCompressor() {
    const { zstdCompressSync, constants } = zlib() as ZlibWithZstd;
    if (!zstdCompressSync) return undefined;
    return (content, level) =>
      zstdCompressSync(content, {
        params: { [constants.ZSTD_c_compressionLevel]: level, [constants.ZSTD_c_checksumFlag]: 1 },
      });
  },
};
