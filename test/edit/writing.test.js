// A writer puts off copying a view. Whatever the loop does next, it must write what the view showed.
import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { currentBackend } from '../../lib/backend/loader.js';
import {
  encodeRecords,
  FastaWriter,
  FastqParser,
  FastqWriter,
  FastxppWriter,
  MemoryOutput,
} from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { cutStream, temporaryFolder } from '../support/inputs.js';
import { failure, fastq, viewOf } from './support.js';

const folder = temporaryFolder();
const numbered = (count, edit = String) =>
  Array.from({ length: count }, (_, index) =>
    fastq(`r${index}`, edit('AACCGT'.repeat(1 + (index % 30)))),
  ).join('');
const trimmed = (count) => numbered(count, (sequence) => sequence.slice(1));
const transfer = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

function written(Writer, action, options) {
  const output = new MemoryOutput();
  const writer = new Writer(output, options);
  action(writer);
  writer.close();
  return output.toString();
}

describeBackends('writing edited views', (backend) => {
  it('takes one kernel call for many reads', () => {
    const copied = vi.spyOn(currentBackend().kernels, 'copyRows');
    written(FastqWriter, (writer) => {
      for (const view of new FastqParser(Buffer.from(numbered(3000))).views())
        writer.write(view.trim(1).reverseComplement().rename('n'));
    });
    const rows = copied.mock.calls.map((call) => call[4] / 3);
    copied.mockRestore();
    expect(rows.reduce((sum, count) => sum + count)).toBe(3000);
    expect(rows.length).toBeLessThan(20);
  });

  it('gives fastxpp the tag of the edited read', () => {
    const view = viewOf(fastq('r', 'AACCGGTTA')).trim(2);
    expect(written(FastxppWriter, (writer) => writer.write(view), { qualities: false, lineWidth: 3 })).toBe(
      '>`0000000070000003004`r\nCCG\nGTT\nA\n',
    );
  });

  it.each([
    ['closes the reader', (parser) => parser.close()],
    ['reads on to a fault', (parser) => failure(() => [...parser])],
    ['transfers the next read', (parser) => transfer(parser.nextView().sequenceBytes)],
    ['overwrites the next read', (parser) => parser.nextView().sequenceBytes.fill(0)],
  ])('loses nothing when the loop %s', (_, action) => {
    const parser = new FastqParser(Buffer.from(`${numbered(20)}junk\n`));
    const text = written(FastqWriter, (writer) => {
      for (let index = 0; index < 10; index++) writer.write(parser.nextView().trim(1));
      action(parser);
    });
    expect(text).toBe(trimmed(10));
  });

  it('fails for good if stale bytes are transferred from under it', () => {
    const parser = new FastqParser(Buffer.from(numbered(20)));
    const writer = new FastqWriter(new MemoryOutput());
    const stale = parser.nextView().sequenceBytes;
    for (let index = 0; index < 3; index++) writer.write(parser.nextView());
    transfer(stale);
    expect([failure(() => writer.close()).code, failure(() => writer.close()).code]).toEqual([
      'DETACHED',
      'DETACHED',
    ]);
  });

  it('survives the transfer of a reversed read', () => {
    const parser = new FastqParser(Buffer.from(fastq('r', 'AAC').repeat(9)));
    for (let index = 0; index < 4; index++) parser.nextView().reverseComplement();
    const view = parser.nextView().reverseComplement();
    transfer(view.sequenceBytes);
    expect(
      [
        () => view.sequence,
        () => view.count('A'),
        () => written(FastqWriter, (writer) => writer.write(view)),
      ].map((action) => failure(action).code),
    ).toEqual(Array(3).fill('DETACHED'));
    expect(parser.nextView().reverseComplement().sequence).toBe('GTT');
  });

  it('follows a stream into a stream', async () => {
    async function* edited() {
      for await (const view of new FastqParser(cutStream(Buffer.from(numbered(200)), 1, 900)).views())
        yield view.trim(1);
    }
    const chunks = [];
    for await (const chunk of encodeRecords(edited(), { format: 'fastq' })) chunks.push(chunk);
    expect(Buffer.concat(chunks).toString()).toBe(trimmed(200));
  });

  it.skipIf(backend !== 'native')('follows a file that a thread scans ahead', () => {
    const writer = new FastqWriter(folder.path('out.fq'));
    const input = folder.write('in.fq', numbered(3000).repeat(20));
    for (const view of new FastqParser(input, { threads: 2 }).views())
      writer.write(view.reverseComplement().trim(1));
    writer.close();
    const expected = numbered(3000, (sequence) => 'ACGGTT'.repeat(sequence.length / 6).slice(1)).repeat(20);
    expect(readFileSync(folder.path('out.fq'), 'latin1') === expected).toBe(true);
  });

  it.each([
    [FastqWriter, 'A+CG', 'INVALID_SEQUENCE', (view) => view.trim(1)],
    [FastqWriter, 'ACG@', 'INVALID_SEQUENCE', (view) => view.reverseComplement()],
    [FastqWriter, 'ACGT', 'INVALID_HEADER', (view) => view.rename('`0000000040000001005`r')],
    [FastaWriter, 'AC>T', 'INVALID_SEQUENCE', (view) => view.trim(1)],
  ])('%o refuses %s once an edit makes it unreadable', (Writer, sequence, code, edit) => {
    const parser = new FastqParser(Buffer.from(fastq('a', 'AC').repeat(2) + fastq('b', sequence)));
    const text = written(Writer, (writer) => {
      for (let index = 0; index < 2; index++) writer.write(parser.nextView());
      const view = edit(parser.nextView());
      expect(failure(() => writer.write(view))).toMatchObject({ code, record: 3 });
      writer.write(view.rename('c').trim(0, 0));
    });
    expect(text).toBe(
      Writer === FastqWriter ? fastq('a', 'AC').repeat(2) + fastq('c', '') : '>a\nAC\n>a\nAC\n>c\n',
    );
  });

  it.each([
    [{ id: 'aŁ' }, '@aŁ b\nAC\n+\nII\n'],
    [{ header: 'a\tb' }, '@a\tb\nAC\n+\nII\n'],
    [{ header: ' a  b' }, '@ a  b\nAC\n+\nII\n'],
    [{ header: 'a ', description: '' }, '@a \nAC\n+\nII\n'],
    [{ header: 'changed alone' }, '@a b\nAC\n+\nII\n'],
    [{ sequence: 'AŁ' }, 'INVALID_SEQUENCE'],
    [{ quality: 'Iŉ' }, 'INVALID_QUALITY'],
    [{ quality: 'I\0' }, 'INVALID_QUALITY'],
    [{ id: '' }, 'INVALID_HEADER'],
  ])('writes or refuses a record with %j', (change, expected) => {
    const record = { header: 'a b', id: 'a', description: 'b', sequence: 'AC', quality: 'II', ...change };
    const write = () => written(FastqWriter, (writer) => writer.write(record));
    expect(expected.startsWith('@') ? write() : failure(write).code).toBe(expected);
  });
});
