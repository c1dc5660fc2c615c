// Importing pako and fzstd takes 12 ms, so they are loaded on first use, which must be synchronous. A bundler
// follows the plain `require` calls, which must reach dist/ as they are. Unbundled, those calls throw.
import type * as Fzstd from 'fzstd';
import type * as Pako from 'pako';
import type { Libraries } from '../codec/fallback/libraries.js';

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

export const nodeLibraries: Libraries = {
  pako: lazily<typeof Pako>('pako', () => require('pako')),
  fzstd: lazily<typeof Fzstd>('fzstd', () => require('fzstd')),
  inflateRaw(deflated, size) {
    // Room for a byte too many keeps the output in one piece.
    const options = { info: true, chunkSize: Math.max(size + 1, 64), maxOutputLength: size + 1 };
    let result: { buffer: Buffer; engine: { bytesWritten: number } };
    try {
      result = zlib().inflateRawSync(deflated, options) as unknown as typeof result;
    } catch {
      return undefined;
    }
    const { buffer, engine } = result;
    const isWhole = buffer.length === size && engine.bytesWritten === deflated.length;
    return isWhole ? new Uint8Array(buffer.buffer, buffer.byteOffset, size) : undefined;
  },
  deflateRaw: (content, level) => zlib().deflateRawSync(content, { level }),
  crc32: (bytes) => zlib().crc32(bytes),
  zstdCompressor() {
    const { zstdCompressSync, constants } = zlib() as ZlibWithZstd;
    if (!zstdCompressSync) return undefined;
    return (content, level) =>
      zstdCompressSync(content, {
        params: { [constants.ZSTD_c_compressionLevel]: level, [constants.ZSTD_c_checksumFlag]: 1 },
      });
  },
};
