import { host } from '../../core/host.js';
import { latin1Bytes } from '../../core/text.js';

/** Whether it is an `ArrayBuffer` or a `SharedArrayBuffer`, also one from another realm. */
export function isArrayBuffer(value: unknown): value is ArrayBufferLike {
  const tag = (value as ArrayBufferLike | undefined)?.[Symbol.toStringTag];
  return tag === 'ArrayBuffer' || tag === 'SharedArrayBuffer';
}

function hexBytes(text: string): Uint8Array {
  const digit = (at: number) => (text.charCodeAt(at) & 15) + 9 * (text.charCodeAt(at) >> 6);
  return new Uint8Array(text.length >> 1).map((_, index) => 16 * digit(2 * index) + digit(2 * index + 1));
}

/** Gives a stream's chunks as bytes. A string becomes the bytes that its encoding stands for, and text UTF-8. */
export class ChunkBytes {
  /** The first half of a character, which ended the last chunk. */
  private half = '';

  of(chunk: unknown, encoding: string | null | undefined): Uint8Array {
    if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    if (isArrayBuffer(chunk)) return new Uint8Array(chunk);
    if (typeof chunk !== 'string')
      throw new TypeError('a stream input must give Uint8Array chunks, ArrayBuffers or strings');
    if (encoding === 'latin1' || encoding === 'binary') return latin1Bytes(chunk);
    if (encoding === 'hex') return hexBytes(chunk);
    if (encoding === 'base64' || encoding === 'base64url')
      return latin1Bytes(atob(chunk.replaceAll('-', '+').replaceAll('_', '/')));
    const text = this.half + chunk;
    this.half = (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800 ? text.slice(-1) : '';
    return host.utf8Bytes(this.half ? text.slice(0, -1) : text);
  }

  /** What is left at the end. */
  rest(): Uint8Array {
    return host.utf8Bytes(this.half);
  }
}
