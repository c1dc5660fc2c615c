import type { NativeCodecs, NativeTask } from '../backend/native-codecs.js';
import type { Transcoder } from './transcoder.js';

/** The calling thread's copying and parsing can't keep more threads than this busy. */
const MAX_THREADS = 8;

/** Opens a transcoder in the addon. */
export function nativeTranscoder(
  codecs: NativeCodecs,
  task: NativeTask,
  threads: number,
  level = 0,
): Transcoder {
  const handle = codecs.open(task, Math.min(threads, MAX_THREADS), level);
  return {
    wantsInput: () => codecs.wantsInput(handle),
    feed: (bytes, start, end) => codecs.feed(handle, bytes, start, end),
    finish: () => codecs.finish(handle),
    drain: (target, start, end) => codecs.drain(handle, target, start, end),
    faultOffset: () => codecs.faultOffset(handle),
    close: () => codecs.close(handle),
  };
}
