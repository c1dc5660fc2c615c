import { expect, it, vi } from 'vitest';
import { currentBackend } from '../../lib/backend/loader.js';
import {
  FastaParser,
  FastaWriter,
  FastqParser,
  FastqWriter,
  FastxppWriter,
  generateSyntheticFastqBuffer,
  MemoryOutput,
  PairedParser,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { seededRandom } from '../support/inputs.js';
import { read, written } from './support.js';

const reads = generateSyntheticFastqBuffer({ numReads: 3000, minLength: 0, maxLength: 200 });
const copied = (Writer, text, Parser = FastqParser) =>
  written(Writer, new Parser(Buffer.from(text, 'latin1')).views()).toString('latin1');

describeBackends('writing views', () => {
  it('keeps a header byte for byte, and normalises the rest', () => {
    const header = 'caf\xe9\t \xf7\x7f\xf7\x7f\xf7\x7f\xf7\x7f ';
    const endings = [
      '\nAC\n+\nII\n',
      '\nAC\n+\nII\r\n',
      '\r\nAC\r\n+\r\nII\r\n',
      `\nAC\n+${header}\nII\n`,
      '\nA\nC\n+\nI\nI\n\n',
      '\nAC\n+\nII',
    ];
    const input = endings.map((ending) => `@${header}${ending}`).join('');
    expect(copied(FastqWriter, input)).toBe(`@${header}\nAC\n+\nII\n`.repeat(6));
    expect(copied(FastaWriter, input)).toBe(`>${header}\nAC\n`.repeat(6));
  });

  it.each([
    [2, false],
    [30, false],
    [2, true],
    [30, true],
    [300, true],
  ])('follows a loop that skips, repeats or adds 1 read in %i (edits in place: %s)', (rarity, edits) => {
    const random = seededRandom(rarity);
    const expected = [];
    function* edited() {
      for (const view of new FastqParser(reads).views()) {
        const change = random(4 * rarity);
        if (change === 0 && edits) view.sequenceBytes.fill(0x4e);
        for (const item of { 1: [], 2: [view, view], 3: [read('own', 'A', 'I'), view] }[change] ?? [view]) {
          expected.push(item.toRecord?.() ?? item);
          yield item;
        }
      }
    }
    expect(written(FastqWriter, edited()).toString()).toBe(written(FastqWriter, expected).toString());
  });

  it('asks the kernel once a run, also for mates spread over many writers', () => {
    const asked = vi.spyOn(currentBackend().kernels, 'countCopyable');
    const outputs = Array.from({ length: 10 }, () => new MemoryOutput());
    const writers = outputs.map((output) => new FastqWriter(output));
    let index = 0;
    for (const { first, second } of new PairedParser([reads, reads], { onWarning() {} }).views()) {
      const writer = writers[index++ % 10];
      writer.write(first);
      writer.write(second);
    }
    const calls = asked.mock.calls.length;
    asked.mockRestore();
    writers[3].close();
    const expected = [...new FastqParser(reads)].flatMap((record, at) =>
      at % 10 === 3 ? [record, record] : [],
    );
    expect([...new FastqParser(outputs[3].bytes())]).toEqual(expected);
    expect(calls).toBeGreaterThan(0);
    expect(calls).toBeLessThan(100);
  });

  it.each([
    ['@b\rc\nAC\n+\nII\n', 'INVALID_HEADER'],
    ['@`0000000020000001003`b\nAC\n+\nII\n', 'INVALID_HEADER'],
    ['@b\n>C\n+\nII\n', 'INVALID_SEQUENCE'],
    ['@b\nAC\n+\n I\n', 'INVALID_QUALITY'],
  ])('refuses %j at its place in the input, and goes on', (bad, code) => {
    const good = '@a\nAC\n+\nII\n';
    const parser = new FastqParser(Buffer.from(good + good + bad + good));
    const output = new MemoryOutput();
    const writer = new FastqWriter(output);
    const writeNext = () => writer.write(parser.nextView());
    writeNext();
    writeNext();
    expect(writeNext).toThrow(expect.objectContaining({ name: 'ParseError', code, line: 9, record: 3 }));
    writeNext();
    writer.close();
    expect(output.toString()).toBe(good.repeat(3));
  });

  it('does not mind the qualities that it drops, and misses those that it needs', () => {
    expect(copied(FastaWriter, '@b\nAC\n+\n I\n')).toBe('>b\nAC\n');
    expect(() => copied(FastqWriter, '>b\nAC\n', FastaParser)).toThrow('has no qualities');
  });

  it('refuses a stale view', () => {
    const views = [...new FastqParser(reads).views()];
    expect(() => written(FastxppWriter, views)).toThrow(expect.objectContaining({ code: 'STALE_VIEW' }));
  });
});
