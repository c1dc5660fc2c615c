/** The sfc32 generator. It uses only 32-bit integers, so a seed gives the same numbers everywhere. */
export class Random {
  private readonly state: Int32Array;

  /** Generators with one seed and different `stream` numbers are independent. */
  constructor(seed: number, stream: number) {
    this.state = Int32Array.of(stream, seed, Math.floor(seed / 2 ** 32), 1);
    // Seeds that differ in one bit need some rounds to drift apart.
    this.fill(new Int32Array(16), 16);
  }

  /** Fills the first `count` of `words`. */
  fill(words: Int32Array, count: number): void {
    const { state } = this;
    let a = state[0];
    let b = state[1];
    let c = state[2];
    let counter = state[3];
    for (let index = 0; index < count; index++) {
      const word = (a + b + counter) | 0;
      counter = (counter + 1) | 0;
      a = b ^ (b >>> 9);
      b = (c + (c << 3)) | 0;
      c = (((c << 21) | (c >>> 11)) + word) | 0;
      words[index] = word;
    }
    state[0] = a;
    state[1] = b;
    state[2] = c;
    state[3] = counter;
  }

  /** A whole number from `least` to `most`, each as likely as the others. */
  between(least: number, most: number): number {
    this.fill(pair, 2);
    const fraction = ((pair[0] >>> 11) * 2 ** 32 + (pair[1] >>> 0)) / 2 ** 53;
    return least + Math.floor(fraction * (most - least + 1));
  }
}

const pair = new Int32Array(2);
