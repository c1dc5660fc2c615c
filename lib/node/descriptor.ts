import { errorCode } from '../core/errors.js';
import { fs } from './builtins.js';

const forgotten = new FinalizationRegistry<number>((descriptor) => fs.close(descriptor, () => {}));

/** A descriptor that we opened. It is closed when collected, if its owner never closed it. */
export class Descriptor {
  isOpen = true;

  constructor(readonly number: number) {
    forgotten.register(this, number, this);
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    forgotten.unregister(this);
    fs.closeSync(this.number);
  }
}

let pause: Int32Array | undefined;

/** Runs a read or a write, again after a pause for as long as a non-blocking descriptor isn't ready. */
export function whenReady(transfer: () => number): number {
  for (let milliseconds = 0.05; ; milliseconds = Math.min(2 * milliseconds, 10)) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error;
      pause ??= new Int32Array(new SharedArrayBuffer(4));
      Atomics.wait(pause, 0, 0, milliseconds);
    }
  }
}
