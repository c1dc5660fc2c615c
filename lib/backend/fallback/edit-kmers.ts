import type { EditKernels } from '../edit-kernels.js';
import { BASE_CODES } from './edit-letters.js';

/** Which of a 64-bit number's two entries holds its low half. */
const LOW = /* @__PURE__ */ (() => new Uint8Array(Uint16Array.of(1).buffer)[1])();

function listShortKmers(
  bytes: Uint8Array,
  start: number,
  end: number,
  k: number,
  canonical: boolean,
  target: Int32Array,
): number {
  const mask = -1 >>> (32 - 2 * k);
  let forward = 0;
  let backward = 0;
  let count = 0;
  for (let at = start, whole = start + k - 1; at < end; at++) {
    const code = BASE_CODES[bytes[at]];
    if (code > 3) whole = at + k;
    forward = ((forward << 2) | (code & 3)) & mask;
    backward = (backward >>> 2) | ((~code & 3) << (2 * k - 2));
    if (at < whole) continue;
    // Which is smaller is a toss-up, so it is chosen without a branch.
    const choice = canonical ? -Number(backward >>> 0 < forward >>> 0) : 0;
    target[count++] = forward ^ ((forward ^ backward) & choice);
  }
  return count;
}

export const listKmers: EditKernels['listKmers'] = (bytes, start, end, k, canonical, target) => {
  if (k <= 16) return listShortKmers(bytes, start, end, k, canonical, target);
  const mask = -1 >>> (64 - 2 * k);
  let high = 0;
  let low = 0;
  let backHigh = 0;
  let backLow = 0;
  let size = 0;
  for (let at = start, whole = start + k - 1; at < end; at++) {
    const code = BASE_CODES[bytes[at]];
    if (code > 3) whole = at + k;
    high = ((high << 2) | (low >>> 30)) & mask;
    low = (low << 2) | (code & 3);
    backLow = (backLow >>> 2) | (backHigh << 30);
    backHigh = (backHigh >>> 2) | ((~code & 3) << (2 * k - 34));
    if (at < whole) continue;
    const isBelow =
      backHigh === high ? Number(backLow >>> 0 < low >>> 0) : Number(backHigh >>> 0 < high >>> 0);
    const choice = canonical ? -isBelow : 0;
    target[size + LOW] = low ^ ((low ^ backLow) & choice);
    target[size + 1 - LOW] = high ^ ((high ^ backHigh) & choice);
    size += 2;
  }
  return size / 2;
};
