/** Qualities further into a read than this are not plotted. */
const POSITIONS = 20_000;

/** Counts what the plots show. */
export class Profile {
  #sums = new Float64Array(POSITIONS);
  #lengths = new Map();
  #offset;

  /** `offset` is the character of score 0. */
  constructor(offset) {
    this.#offset = offset;
  }

  add({ length, qualityBytes }) {
    this.#lengths.set(length, (this.#lengths.get(length) ?? 0) + 1);
    const sums = this.#sums;
    const end = qualityBytes ? Math.min(length, POSITIONS) : 0;
    for (let position = 0; position < end; position++) sums[position] += qualityBytes[position];
  }

  /** `lengths` are pairs of a length and its count. `qualities` are the mean scores by position, and none for FASTA. */
  finish() {
    const lengths = [...this.#lengths];
    let reaching = lengths.reduce((sum, [, count]) => sum + count, 0);
    const qualities = [];
    for (let position = 0; this.#sums[position] > 0; position++) {
      reaching -= this.#lengths.get(position) ?? 0;
      qualities.push(this.#sums[position] / reaching - this.#offset);
    }
    return { lengths, qualities };
  }
}
