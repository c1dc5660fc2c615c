import { errorCode } from '../core/errors.js';
import { fs } from './builtins.js';

const forgotten = new FinalizationRegistry<number>((descriptor) => fs.close(descriptor, () => {}));

/** A descriptor that we opened. It is closed when collected, if its owner never closed it. */
export class Descriptor {
  isOpen = true;

  constructor(readonly number: number) {
    forgotten.register(this, number, this);
  }

  /** Leaves the closing to the caller. */
  giveAway(): number {
    this.isOpen = false;
    forgotten.unregister(this);
    return this.number;
  }

  close(): void {
    if (this.isOpen) fs.closeSync(this.giveAway());
  }
}

let pause: Int32Array | undefined;

/** Blocks this thread for a while, which may be far less than a millisecond. */
export function nap(milliseconds: number): void {
  pause ??= new Int32Array(new SharedArrayBuffer(4));
  Atomics.wait(pause, 0, 0, milliseconds);
}

/** Runs a read or a write, again after a pause for as long as a non-blocking descriptor isn't ready. */
export function whenReady(transfer: () => number): number {
  for (let milliseconds = 0.05; ; milliseconds = Math.min(2 * milliseconds, 10)) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' && errorCode(error) !== 'EINTR') throw error;
      nap(milliseconds);
    }
  }
}
