// Editing and measuring as the manual describes them, on strings and as plainly as can be.

const PAIRS = Object.fromEntries([...'ACGTURYKMBVDH'].map((letter, at) => [letter, 'TGCAAYRMKVBHD'[at]]));
const IUPAC = {
  A: 'A',
  C: 'C',
  G: 'G',
  T: 'T',
  U: 'T',
  R: 'AG',
  Y: 'CT',
  S: 'CG',
  W: 'AT',
  K: 'GT',
  M: 'AC',
};
Object.assign(IUPAC, { B: 'CGT', D: 'AGT', H: 'ACT', V: 'ACG' });

const reversed = (text) => [...text].reverse().join('');
const basesOf = (text) => text.toUpperCase().replaceAll('U', 'T');

export function reverseComplement(text) {
  return reversed(text).replace(
    /[a-z]/gi,
    (letter) => PAIRS[letter] ?? PAIRS[letter.toUpperCase()]?.toLowerCase() ?? letter,
  );
}

/** How many of `scores` to cut: up to where the running sum is highest, before it first falls below 0. */
function cutOf(scores, cutoff) {
  const sums = [0];
  for (const score of scores) {
    if (sums.at(-1) + cutoff - score < 0) break;
    sums.push(sums.at(-1) + cutoff - score);
  }
  return sums.reduce((best, sum, at) => (sum > sums[best] ? at : best), 0);
}

export class ModelRead {
  constructor({ header, id, description, sequence, quality }) {
    Object.assign(this, { header, id, description, sequence, quality });
  }

  get length() {
    return this.sequence.length;
  }

  toRecord() {
    const { quality, ...rest } = this;
    return quality === undefined ? rest : { ...rest, quality };
  }

  phredScores() {
    return Array.from(this.quality, (letter) => letter.charCodeAt(0) - 33);
  }

  trim(start, end) {
    this.sequence = this.sequence.slice(start, end);
    this.quality = this.quality?.slice(start, end);
    return this;
  }

  trimQuality(cutoff, frontCutoff = 0) {
    const scores = this.phredScores();
    return this.trim(cutOf(scores, frontCutoff), this.length - cutOf(scores.toReversed(), cutoff));
  }

  reverseComplement() {
    this.sequence = reverseComplement(this.sequence);
    this.quality &&= reversed(this.quality);
    return this;
  }

  rename(id, description) {
    const gap = description === undefined ? /[^ \t]([ \t]+)/.exec(this.header)?.[1] : ' ';
    this.id = id;
    this.description = description ?? this.description;
    this.header = this.description === '' ? id : id + gap + this.description;
    return this;
  }

  expectedErrors() {
    return this.phredScores().reduce((sum, score) => sum + 10 ** (-score / 10), 0);
  }

  meanQuality() {
    return this.length === 0 ? 0 : -10 * Math.log10(this.expectedErrors() / this.length);
  }

  count(letters) {
    const members = letters.toUpperCase();
    return [...this.sequence.toUpperCase()].filter((letter) => members.includes(letter)).length;
  }

  find(sought) {
    if (typeof sought === 'string') return this.sequence.toUpperCase().indexOf(sought.toUpperCase());
    const [read, bases] = [basesOf(this.sequence), sought.bases.toUpperCase()];
    for (let position = 0; position < read.length; position++) {
      const overlap = Math.min(bases.length, read.length - position);
      let spare = Math.floor(sought.errorRate * overlap);
      for (let at = 0; at < overlap && spare >= 0; at++) {
        if (bases[at] !== 'N' && !IUPAC[bases[at]].includes(read[position + at])) spare--;
      }
      if (overlap >= sought.minOverlap && spare >= 0) return position;
    }
    return -1;
  }

  kmers(k, { canonical = false } = {}) {
    const digits = basesOf(this.sequence).replace(/./g, (base) => ({ A: 0, C: 1, G: 2, T: 3 })[base] ?? 'x');
    const backwards = reversed(digits).replace(/\d/g, (digit) => 3 - digit);
    const numberOf = (text) =>
      (BigInt(Number.parseInt(`0${text.slice(0, -16)}`, 4)) << 32n) +
      BigInt(Number.parseInt(text.slice(-16), 4));
    const kmers = [];
    for (let at = 0; at + k <= digits.length; at++) {
      const [own, other] = [
        digits.slice(at, at + k),
        backwards.slice(digits.length - at - k, digits.length - at),
      ];
      if (!own.includes('x')) kmers.push(numberOf(canonical && other < own ? other : own));
    }
    return k <= 16 ? Uint32Array.from(kmers, Number) : BigUint64Array.from(kmers);
  }
}
