import * as fs from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { ENCODINGS } from './encodings.mjs';
import { SAMPLES } from './samples.mjs';

/** The size of the main inputs in a full run, in megabytes. Suites state all sizes for such a run. */
export const FULL_SIZE = 2000;

/**
 * Makes inputs on first use and keeps them in a folder. An input is asked for by
 * `{ sample, megabytes, encoding?, sizedAs? }`, or by `{ sample, files, encoding? }` for a folder of copies.
 * `sizedAs` repeats it as often as that other sample would be.
 *
 * `sample` is a name in `SAMPLES`, or a function like those there, whose own name goes into the file's. One that
 * is more than its text repeated also gives `write(descriptor, repeats)`, and `counts` as a function of `repeats`.
 */
export class InputStore {
  #samples = new Map();

  constructor({ folder, size, synthetic, log }) {
    Object.assign(this, { folder, scale: size / FULL_SIZE, synthetic, log });
    fs.mkdirSync(folder, { recursive: true });
  }

  #sample(which) {
    const make = SAMPLES[which] ?? which;
    if (!this.#samples.has(make)) {
      const { text, ...sample } = make(!this.synthetic);
      this.#samples.set(make, { ...sample, text: Buffer.from(text, 'latin1') });
    }
    return this.#samples.get(make);
  }

  /** The path of `name`, which appears only once `make` has completed it. */
  once(name, make) {
    const path = join(this.folder, name);
    if (!fs.existsSync(path)) {
      this.log(`making ${name}`);
      fs.rmSync(`${path}.partial`, { recursive: true, force: true });
      make(`${path}.partial`);
      fs.renameSync(`${path}.partial`, path);
    }
    return path;
  }

  /** Gives `{ path, description, textBytes, counts }`. */
  get(request) {
    const { sample, megabytes, files, encoding = 'plain', sizedAs = sample } = request;
    const { text, origin, extension, counts, write: writeOwn } = this.#sample(sample);
    const repeats = Math.ceil(this.scale * (files ?? (megabytes * 1e6) / this.#sample(sizedAs).text.length));
    const { suffix, write } = ENCODINGS[encoding];
    const writeFile = (path, count) => {
      const descriptor = fs.openSync(path, 'w');
      if (writeOwn) writeOwn(descriptor, count);
      else write(descriptor, text, count, () => this.get({ ...request, encoding: 'plain' }).path);
      // Writing back gigabytes in the background would disturb the timings.
      if (!files) fs.fsyncSync(descriptor);
      fs.closeSync(descriptor);
    };
    const path = this.once(
      `${sample.name ?? sample}-${crc32(text).toString(16)}-${repeats}.${extension}${suffix}`,
      (partial) => {
        if (!files) return writeFile(partial, repeats);
        fs.mkdirSync(partial);
        for (let index = 0; index < repeats; index++) writeFile(join(partial, `${index}`), 1);
      },
    );
    const textBytes = writeOwn ? fs.statSync(path).size : text.length * repeats;
    const amount = `${Math.round(textBytes / 1e6)} MB${files ? ` in ${repeats} files` : ''}`;
    return {
      path,
      textBytes,
      description: `${amount} of .${extension} text, ${encoding}: ${origin}`,
      counts: writeOwn
        ? counts(repeats)
        : Object.fromEntries(Object.entries(counts).map(([name, count]) => [name, count * repeats])),
    };
  }
}
