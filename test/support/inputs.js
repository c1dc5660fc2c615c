import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

/** Public test files, which are not part of the project. */
export const SHARED = fileURLToPath(new URL('../../../shared/', import.meta.url));
export const HAS_SHARED = existsSync(join(SHARED, 'cases/cases.json'));

/** The entries of an index in `SHARED`, or none. */
export function sharedIndex(name) {
  return HAS_SHARED ? JSON.parse(readFileSync(join(SHARED, name), 'utf8')) : [];
}

/** A folder that lasts for one test file. `write` puts a file in it and returns its path. */
export function temporaryFolder() {
  const root = mkdtempSync(join(tmpdir(), 'seqlane-'));
  afterAll(() => rmSync(root, { recursive: true, force: true }));
  const path = (name) => join(root, name);
  const write = (name, content) => {
    writeFileSync(path(name), content);
    return path(name);
  };
  return { root, path, write };
}

/** Seeded whole numbers below a bound. */
export function seededRandom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** A `Reader` that gives at most `most` bytes a read. */
export function shortReader(content, most) {
  const bytes = Buffer.from(content);
  let position = 0;
  return {
    readInto(target) {
      const count = bytes.copy(target, 0, position, Math.min(bytes.length, position + most));
      position += count;
      return count;
    },
  };
}

/** A stream of `content`, cut at random places. */
export async function* cutStream(content, seed, most = 97) {
  const bytes = Buffer.from(content);
  const random = seededRandom(seed);
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = start + random(most + 1);
    yield bytes.subarray(start, end);
  }
}

/** A copy of `original` with a few bytes changed, added or lost. */
export function mutate(original, random) {
  let bytes = Buffer.from(original);
  for (let changes = 1 + random(3); changes > 0; changes--) {
    // Half of the changes fall next to a line end, where they matter most.
    const anywhere = random(bytes.length);
    const at = random(2) ? anywhere : Math.max(0, bytes.indexOf(10, anywhere) + random(4) - 1);
    const byte = random(4)
      ? Buffer.from('\n\n\r \t>@+;`059A\0\xe9'[random(16)], 'latin1')
      : Buffer.of(random(256));
    const [inserted, removed] = [
      [byte, 1],
      [byte, 0],
      [Buffer.of(), 1],
      [Buffer.of(), random(200)],
    ][random(4)];
    bytes = Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + removed)]);
  }
  return bytes;
}

function describeError({ name, code, message, line, record, offset }) {
  return { name, code, message, line, record, offset };
}

/** The items that `open()` gives, and the error that ends them, as data to compare. */
export function outcome(open) {
  const records = [];
  try {
    for (const record of open()) records.push(record);
    return { records };
  } catch (error) {
    return { records, error: describeError(error) };
  }
}

/** The same with `for await`. */
export async function asyncOutcome(open) {
  const records = [];
  try {
    for await (const record of open()) records.push(record);
    return { records };
  } catch (error) {
    return { records, error: describeError(error) };
  }
}
