import { SeqlaneError } from '../../core/errors.js';
import { type Chunks, ignore } from './chunks.js';

/** A `Blob` or a `File`, of any realm. */
export interface BlobLike {
  readonly size: number;
  readonly name?: string;
  slice(start: number, end: number): { arrayBuffer(): Promise<ArrayBuffer> };
}

/** A `Response` or a `Request`, of any realm. */
export interface ResponseLike {
  readonly body: object | null;
  readonly bodyUsed: boolean;
  readonly headers: { get(name: string): string | null };
  readonly url?: string;
  readonly ok?: boolean;
  readonly status?: number;
  readonly statusText?: string;
}

export function webChunks(stream: ReadableStream<unknown>, autoClose: boolean): Chunks {
  const reader = stream.getReader();
  return {
    async next() {
      const result = await reader.read();
      if (result.done) reader.releaseLock();
      return result;
    },
    cancel: () => (autoClose ? reader.cancel() : reader.releaseLock()),
  };
}

/** Each slice of a `File` is a round trip to another process, so they are large. The first is small, to come soon. */
const FIRST_SLICE = 256 * 1024;
const LARGEST_SLICE = 4 * 1024 * 1024;
const SLICES_AHEAD = 2;

export function blobChunks(blob: BlobLike): Chunks {
  const { size, name } = blob;
  const slices: Promise<ArrayBuffer>[] = [];
  let position = 0;
  return {
    path: name || undefined,
    size,
    isIndependent: true,
    async next() {
      while (slices.length <= SLICES_AHEAD && position < size) {
        const end = Math.min(position + Math.min(position + FIRST_SLICE, LARGEST_SLICE), size);
        const slice = blob.slice(position, end).arrayBuffer();
        // A failure is reported in its turn.
        slice.catch(ignore);
        slices.push(slice);
        position = end;
      }
      return slices.length > 0 ? { value: await slices.shift() } : { done: true };
    },
    cancel: () => slices.splice(0),
  };
}

/** `chunksOf` opens the body. A status other than success is an error, as its page is not the file. */
export function responseChunks(response: ResponseLike, chunksOf: (body: object) => Chunks): Chunks {
  const { body, headers, status, statusText } = response;
  // A query may hold a signature, which has no place in a message.
  const path = response.url?.replace(/[?#].*/s, '').slice(0, 300) || undefined;
  if (response.bodyUsed) throw new TypeError(`${path ?? '<input>'}: the response's body was already read`);
  const chunks = body ? chunksOf(body) : undefined;
  // The length of an encoded body is not that of the bytes which it gives.
  const length = headers.get('content-encoding') ? '' : (headers.get('content-length') ?? '');
  return {
    path,
    size: /^\d+$/.test(length) ? Number(length) : undefined,
    isIndependent: true,
    async next() {
      if (response.ok !== false) return chunks?.next() ?? { done: true };
      const answer = `${status} ${statusText ?? ''}`.trim();
      throw new SeqlaneError('BAD_RESPONSE', `${path ?? '<input>'}: the server answered ${answer}`);
    },
    cancel: () => chunks?.cancel(),
  };
}
