import type { EditKernels } from './edit-kernels.js';
import type { NativeCodecs } from './native-codecs.js';
import type { NativeScanAheadClass } from './native-scan-ahead.js';
import type { SequenceKernels } from './sequence-kernels.js';
import type { TableKernels } from './table-kernels.js';

/** Every scanner and second pass. Only the addon has threads. */
export type Kernels = SequenceKernels & EditKernels & TableKernels & { ScanAhead?: NativeScanAheadClass };

/** A buffer is this much longer than its capacity, so that its contents can be placed for aligned reads. */
export const ALIGNMENT = 64;

/** The moves of a buffered reader. */
export interface Buffers {
  /** Reads once from a regular file. A negative result leaves it to `fs.readSync`, which names the error. */
  fill(target: Uint8Array, start: number, end: number, descriptor: number, position: number): number;
  /** Moves `bytes[start, end)` to the front. Returns the new start, below `ALIGNMENT`. */
  compact(bytes: Uint8Array, start: number, end: number): number;
  /** Copies `bytes[start, end)` to the same place in the larger `target`. */
  grow(bytes: Uint8Array, start: number, end: number, target: Uint8Array): void;
}

/** A SIMD layer of the addon. */
export type SimdLayer = 'avx512' | 'avx2' | 'sse2' | 'neon' | 'scalar';

/** Which back end reads files in this thread. */
export interface BackendInfo {
  name: 'native' | 'fallback';
  /** The addon's SIMD layer, or `null` on the fallback. */
  simd: SimdLayer | null;
  /** The codecs compiled into the addon. Others are still read, by slower JavaScript. */
  codecs: string[];
  /** Why the addon is not in use, or `null` when it is. */
  reason: string | null;
}

export interface Backend {
  info: BackendInfo;
  kernels: Kernels;
  buffers: Buffers;
  codecs: NativeCodecs | undefined;
}

/** What native/binding/addon.cc exports. */
export interface Addon {
  /** The layers that this machine runs, the fastest first. */
  layers: Partial<Record<SimdLayer, Kernels>>;
  buffers: Buffers;
  codecs?: NativeCodecs;
}
