import { expect, it } from 'vitest';
import { addon } from '../support/backends.js';

const text = () => Buffer.alloc(328, 'ACGT');
const table = () => Int32Array.of(0, 0, 0, 9, 10, 100, 100, 190, 0, 0, 190, 191, 191, 195, 195, 199);
const column = (first) => [text(), table(), first, 8, 2];
const measured = () => [...column(4), new Float64Array(4), 0, 2];

/** Valid arguments for each kernel, in buffers with no room to spare. */
const CALLS = {
  countCopyable: () => [...column(2), text(), true],
  countScored: () => [...column(6), 33],
  countUntagged: () => column(2),
  copyRows: () => [text(), table(), text(), Int32Array.of(0, 0, 1, 8, 190, 196), 6, new Uint8Array(210), 0],
  putStrings: () => [new Uint8Array(148), 1, 'a', 'b', 'ACGT', 'IIII'],
  reverse: () => [...column(4), text(), true],
  sumErrors: () => [...measured(), new Float64Array(512 + 2 * 96 * 96)],
  countLetters: () => [...measured(), Buffer.from('cg')],
  findText: () => [...measured(), Buffer.from('gtt')],
  findMotif: () => [...measured(), Uint8Array.of(1, 1), Int32Array.of(-1, -1, 0)],
  listKmers: () => [text(), 0, 200, 31, true, new Int32Array(400)],
};

function spoiled(value) {
  const numbers = [-1, 0, 0.5, 7, 199, 2 ** 31 - 1, 2 ** 53];
  if (!ArrayBuffer.isView(value)) return [undefined, 'é'.repeat(300), ...numbers];
  const filled = value instanceof Int32Array ? [-1, 2 ** 31 - 1, -(2 ** 31)] : [];
  const spoilOne = (wild) => Array.from(value.subarray(0, 8), (_, at) => value.with(at, wild));
  return [null, new Float32Array(9), value.subarray(0, 0), value.subarray(1), ...filled.flatMap(spoilOne)];
}

it.skipIf(!addon).each(Object.keys(CALLS))(
  '%s refuses bad arguments with an error, and survives those it takes',
  (name) => {
    for (const layer of Object.values(addon.layers)) {
      layer[name](...CALLS[name]());
      const kinds = new Set();
      CALLS[name]().forEach((value, at) => {
        for (const bad of spoiled(value)) {
          try {
            layer[name](...CALLS[name]().with(at, bad));
          } catch (error) {
            kinds.add(error.name);
          }
        }
      });
      expect([...kinds].sort()).toEqual(['RangeError', 'TypeError']);
    }
  },
);
