// Error probabilities, made with whole numbers and the four basic operations alone: `Math.pow` and `Math.log10`
// differ in their last bit between engines and processors, and a threshold must keep the same reads everywhere.

import { NO_QUALITY, PAIR_PLACES, PAIRS_START } from '../../backend/edit-kernels.js';
import { HIGHEST_QUALITY, type QualityScheme } from '../quality.js';

/** Fixed-point numbers have this many bits after the point. */
const POINT = 128n;
const ONE = 1n << POINT;
/** 10^-0.1, which is one step of a score. */
const STEP = 0xcb59185e6e21a0de00453eb249cab24bn;
const PART_BITS = 36n;
const PART = 68719476736;
const DECIBELS_PER_NEPER = 10 / Math.LN10;

/** 10^(-score / 10) in fixed point. */
function powerOf(score: number): bigint {
  if (score < 0) return (ONE << POINT) / powerOf(-score);
  let power = ONE;
  for (let step = 0; step < score; step++) power = (power * STEP) >> POINT;
  return power;
}

/** Writes a probability, rounded to 72 bits after the point, as two parts of 36. */
function putParts(probability: bigint, parts: Float64Array, at: number): void {
  const rounded = ((probability >> (POINT - 2n * PART_BITS - 1n)) + 1n) >> 1n;
  parts[at] = Number(rounded >> PART_BITS) / PART;
  parts[at + 1] = Number(rounded & ((1n << PART_BITS) - 1n)) / PART / PART;
}

function putPairs(parts: Float64Array): void {
  const places = parts.slice(2 * 0x21, 2 * (0x21 + PAIR_PLACES)).fill(0, 2 * NO_QUALITY);
  for (let second = 0, at = PAIRS_START; second < places.length; second += 2) {
    for (let first = 0; first < places.length; first += 2) {
      parts[at++] = places[first] + places[second];
      parts[at++] = places[first + 1] + places[second + 1];
    }
  }
}

/** The parts of each byte's error probability, for `sumErrors`. They are NaN outside the encoding. */
const tables = new Map<QualityScheme, Float64Array>();

export function probabilitiesOf(scheme: QualityScheme): Float64Array {
  let parts = tables.get(scheme);
  if (!parts) {
    parts = new Float64Array(PAIRS_START + 2 * PAIR_PLACES * PAIR_PLACES).fill(Number.NaN);
    let power = powerOf(scheme.lowest - scheme.offset);
    for (let byte = scheme.lowest; byte <= HIGHEST_QUALITY; byte++, power = (power * STEP) >> POINT) {
      // A Solexa score gives the odds of an error.
      putParts(scheme.name === 'solexa' ? (power << POINT) / (ONE + power) : power, parts, 2 * byte);
    }
    putPairs(parts);
    tables.set(scheme, parts);
  }
  return parts;
}

/** A float's exponent and first three bits tell its score to within a third. */
const BUCKET_SHIFT = 20;
const BUCKETS = 1024;
/** More than a sum over the longest read is off by. A mean that is this near to a score's is that score. */
const ROUNDING = 2e-12;

/** Turns a mean probability into a score. */
export class Scale {
  private readonly probabilities = new Float64Array(HIGHEST_QUALITY - 33 + 1);
  private readonly nearest = new Uint8Array(BUCKETS);
  private readonly float = new Float32Array(1);
  private readonly bits = new Int32Array(this.float.buffer);

  /** `parts` are those of the Sanger encoding, which has every score. */
  constructor(parts: Float64Array) {
    const { probabilities } = this;
    for (let score = 0; score < probabilities.length; score++) {
      probabilities[score] = parts[2 * (score + 33)] + parts[2 * (score + 33) + 1];
    }
    for (let bucket = BUCKETS - 1, score = 0; bucket >= 0; bucket--) {
      this.bits[0] = (bucket + 0.5) * (1 << BUCKET_SHIFT);
      const square = this.float[0] * this.float[0];
      while (score + 1 < probabilities.length && square < probabilities[score] * probabilities[score + 1])
        score++;
      this.nearest[bucket] = score;
    }
  }

  /** -10 log10 of `mean`, which lies between the probabilities of the highest score and of 0. */
  scoreOf(mean: number): number {
    this.float[0] = mean;
    const score = this.nearest[this.bits[0] >> BUCKET_SHIFT];
    const near = this.probabilities[score];
    // The logarithm of mean / near is twice the inverse hyperbolic tangent of this, which is below 0.1.
    const ratio = (mean - near) / (mean + near);
    if (Math.abs(ratio) < ROUNDING) return score;
    const square = ratio * ratio;
    const tail = 1 / 9 + square * (1 / 11 + square * (1 / 13 + square * (1 / 15)));
    const series = 1 + square * (1 / 3 + square * (1 / 5 + square * (1 / 7 + square * tail)));
    return score - 2 * DECIBELS_PER_NEPER * ratio * series;
  }
}
