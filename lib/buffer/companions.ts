import { SourceFault } from '../core/errors.js';
import type { Origin } from '../source/origin.js';
import type { LaneList } from './lane-list.js';

/** So much is taken in at once. An input that is merely slower than its mate then costs no more memory than this. */
const FIRST_ALLOWANCE = 8 * 1024 * 1024;
/** How often a silent input looks at its companions, and how long before they get their whole limit. */
const LOOK_MILLISECONDS = 50;
/** How long an input may stay silent while a companion is full. A stream may come over a network. */
const PIPE_PATIENCE_SECONDS = 5;
const STREAM_PATIENCE_SECONDS = 30;

interface Companion {
  readonly origin: Origin;
  readonly lanes: LaneList | undefined;
}

function writtenLanes({ origin, lanes }: Companion): Origin[] {
  return [origin, ...(lanes?.upcoming ?? [])].filter((lane) => lane.hasWriter);
}

/**
 * The inputs that are read in step with one. A program that fills them all may be blocked on another while this
 * one is awaited, so the others take in what they can for as long as this one is silent.
 */
export class Companions {
  private origin: Origin | undefined;
  private position = 0;
  private lastLook = 0;
  private silence = 0;
  private deadlock = 0;
  private held = 0;

  constructor(
    private readonly others: readonly Companion[],
    private readonly limit: number,
  ) {}

  /** Whether any could be blocking its writer. */
  get mayBlock(): boolean {
    return this.others.some((other) => writtenLanes(other).length > 0);
  }

  /** Called again and again while `silent` has nothing to give. Returns whether another has moved, and throws at a deadlock. */
  relieve(silent: Origin): boolean {
    const now = Date.now();
    // Time in which the process itself stood still is not the writer's silence.
    let elapsed = Math.min(Math.max(now - this.lastLook, 0), 4 * LOOK_MILLISECONDS);
    this.lastLook = now;
    if (silent !== this.origin || silent.position !== this.position)
      this.silence = this.deadlock = elapsed = 0;
    this.origin = silent;
    this.position = silent.position;
    this.silence += elapsed;
    const allowance = this.silence < LOOK_MILLISECONDS ? Math.min(FIRST_ALLOWANCE, this.limit) : this.limit;
    const heldBefore = this.held;
    this.held = 0;
    let full: Origin | undefined;
    for (const other of this.others) full = this.takeAhead(other, allowance, silent.mayDefer) ?? full;
    this.deadlock = full ? this.deadlock + elapsed : 0;
    const seconds = silent.isStream ? STREAM_PATIENCE_SECONDS : PIPE_PATIENCE_SECONDS;
    if (!full || this.deadlock < 1000 * seconds) return this.held > heldBefore;
    throw new SourceFault(
      'LIMIT_EXCEEDED',
      `nothing has come for ${seconds} seconds, while ${full.path ?? 'its mate'} is ${this.limit} bytes ahead; ` +
        'write the mates in step, or raise maxReadAhead',
    );
  }

  /** Returns the lane that could take no more, if any. A writer that has ended one lane may be opening the next. */
  private takeAhead(input: Companion, allowance: number, mayDefer: boolean): Origin | undefined {
    let room = allowance;
    for (const origin of writtenLanes(input)) {
      const hasEnded = origin.takeAhead?.(room, mayDefer);
      this.held += origin.held ?? 0;
      room -= origin.held ?? 0;
      if (!hasEnded) return room <= 0 ? origin : undefined;
    }
    return undefined;
  }

  /** Settles with `wait`, or when it is time for another look. */
  limitWait(wait: Promise<void>): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, LOOK_MILLISECONDS);
      // Streams that nothing will ever fill must not keep the process alive.
      if (this.silence > 2000 * STREAM_PATIENCE_SECONDS) (timer as { unref?(): void }).unref?.();
      void wait.then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }
}
