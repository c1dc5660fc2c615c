import { PENDING } from '../core/stages.js';

/** Gives the window chunks of a plain file, in memory of its own. */
export interface Lender {
  /** Returns the count of new bytes, `PENDING` only if `mayDefer`, or 0 for the window to read into its own memory. */
  lend(mayDefer: boolean): number;
  stop(): void;
}

/** Lets a lender fill the window in place of the stages. */
export class Lending {
  lender: Lender | undefined;
  private isLate = false;

  /** As `Lender.lend`. */
  borrow(mayDefer: boolean): number {
    const count = this.lender?.lend(mayDefer) ?? 0;
    this.isLate = count === PENDING;
    return count;
  }

  /** What to wait for, if it was the lender that said `PENDING`. */
  wait(): Promise<void> | undefined {
    // A lender is late only where the disk is slow, and has more than a millisecond's reading in hand.
    return this.isLate ? new Promise((resolve) => setTimeout(resolve, 1)) : undefined;
  }

  stop(): void {
    this.isLate = false;
    this.lender?.stop();
    this.lender = undefined;
  }
}
