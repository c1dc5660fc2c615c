import { latin1Bytes } from '../core/text.js';
import { HIGHEST_QUALITY, phredOf, qualityScheme } from '../sequence/quality.js';
import { Random } from './random.js';
import type { SyntheticOptions } from './synthetic-options.js';

/** The most letters for one call. They are made four at a time, so up to three more are written after them. */
export const MOST_LETTERS = 16 * 1024;

/** A table of this many pairs of bases is drawn from. It sets how finely the GC share can be chosen. */
const PAIRS = 4096;

/** Qualities are worked out as levels: 0 stands for `minPhred`, and this for `maxPhred`. */
const TOP_LEVEL = 1024;
/** The mean falls in a straight line between these, and noise moves each level by up to `NOISE` either way. */
const FIRST_MEAN = 900;
const LAST_MEAN = 255;
const NOISE = 255;

function pairTable(gcBias: number): Uint16Array {
  const bases = Array.from(latin1Bytes('ATGC'), (letter, index) => ({
    letter,
    share: (index < 2 ? 1 - gcBias : gcBias) / 2,
  }));
  const table = new Uint16Array(PAIRS);
  let taken = 0;
  for (const first of bases) {
    for (const second of bases) {
      table.fill(first.letter | (second.letter << 8), Math.round(taken * PAIRS));
      taken += first.share * second.share;
    }
  }
  return table;
}

/** The character for each level. Levels past the top are those that noise can reach. */
function levelTable({ minPhred, maxPhred, qualityEncoding }: Required<SyntheticOptions>): Uint8Array {
  const scheme = qualityScheme(qualityEncoding);
  let character = scheme.lowest;
  return new Uint8Array(FIRST_MEAN + NOISE + 1).map((_, level) => {
    const score = Math.round(minPhred + (maxPhred - minPhred) * Math.min(level / TOP_LEVEL, 1));
    while (character < HIGHEST_QUALITY && Math.round(phredOf(character, scheme)) < score) character++;
    return character;
  });
}

/** Draws bases and quality characters. */
export class Letters {
  private readonly random: Random;
  private readonly words = new Int32Array(MOST_LETTERS / 4);
  private readonly pairs: Uint16Array;
  private readonly levels: Uint8Array;

  constructor(
    options: Required<SyntheticOptions>,
    private readonly target: DataView,
  ) {
    this.random = new Random(options.seed, 1);
    this.pairs = pairTable(options.gcBias);
    this.levels = levelTable(options);
  }

  private draw(letters: number): number {
    const count = (letters + 3) >> 2;
    this.random.fill(this.words, count);
    return count;
  }

  putBases(at: number, letters: number): void {
    const { words, pairs, target } = this;
    for (let index = 0, count = this.draw(letters); index < count; index++) {
      const word = words[index];
      target.setInt32(
        at + 4 * index,
        pairs[word & (PAIRS - 1)] | (pairs[(word >> 16) & (PAIRS - 1)] << 16),
        true,
      );
    }
  }

  /** The qualities from position `from` on of a read of `length` bases. Four in a row share one mean. */
  putQualities(at: number, letters: number, from: number, length: number): void {
    const { words, levels, target } = this;
    const slope = (FIRST_MEAN - LAST_MEAN) / length;
    for (let index = 0, count = this.draw(letters); index < count; index++) {
      const word = words[index];
      const low = (FIRST_MEAN - NOISE - slope * (from + 4 * index)) | 0;
      const four =
        levels[low + ((word << 1) & 0x1fe)] |
        (levels[low + ((word >> 7) & 0x1fe)] << 8) |
        (levels[low + ((word >> 15) & 0x1fe)] << 16) |
        (levels[low + ((word >> 23) & 0x1fe)] << 24);
      target.setInt32(at + 4 * index, four, true);
    }
  }
}
