/** Lets a decoder say `PENDING` for a reason of its own, such as a package that is still loading. */
export class Deferral {
  /** Whether the read under way may return `PENDING`. The reader sets it before it reads. */
  isAllowed = false;
  private pending: Promise<void> | undefined;

  /** Notes what the decoder waits for, which must not reject. */
  until(event: Promise<void>): void {
    this.pending = event;
  }

  /** What to wait for, if it was the decoder that said `PENDING`. */
  wait(): Promise<void> | undefined {
    const { pending } = this;
    this.pending = undefined;
    return pending;
  }
}
