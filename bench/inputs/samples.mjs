// The texts that are repeated to make the inputs. Each comes with counts worked out here, without seqlane.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { syntheticBed, syntheticGff3, syntheticProteins, syntheticReads } from './synthetic.mjs';

const SEQKIT = '/usr/share/doc/seqkit-examples/tests';
const UNIPROT = '/usr/share/doc/mmseqs2/example-data/DB.fasta.gz';
const LINE_WIDTH = 60;

const sum = (items, weigh) => items.reduce((total, item) => total + weigh(item), 0);
const linesOf = (text) => text.split('\n').slice(0, -1);

/** The text of a real file, where it is installed and allowed, and otherwise its stand-in. */
function load(path, isRealAllowed, standIn) {
  if (isRealAllowed && existsSync(path)) {
    return { text: gunzipSync(readFileSync(path)).toString('latin1'), origin: `real (${basename(path)})` };
  }
  return { text: standIn(), origin: `synthetic (in place of ${basename(path)})` };
}

function fastq({ text, origin }) {
  const lines = linesOf(text);
  const bases = lines.reduce((total, line, index) => total + (index % 4 === 1 ? line.length : 0), 0);
  const counts = {
    records: lines.length / 4,
    bases,
    lines: lines.length,
    lineBytes: text.length - lines.length,
  };
  return { text, origin, extension: 'fq', counts };
}

/** The installed Nanopore reads are of short molecules, so runs of them are joined. */
function joinReads({ text, origin }) {
  const lines = linesOf(text);
  const reads = [];
  for (let at = 0; at < lines.length; ) {
    const wanted = 1000 * 100 ** ((reads.length * 0.618) % 1);
    let [header, sequence, quality] = [lines[at], '', ''];
    for (; at < lines.length && sequence.length < wanted; at += 4) {
      sequence += lines[at + 1];
      quality += lines[at + 3];
    }
    reads.push(`${header}\n${sequence}\n+\n${quality}\n`);
  }
  return { text: reads.join(''), origin: `${origin}, joined into reads of 1 to 100 kb` };
}

function proteins(isRealAllowed, isTagged) {
  const { text, origin } = load(UNIPROT, isRealAllowed, syntheticProteins);
  const records = Array.from(text.matchAll(/^>(.*)\n([^>]*)/gm), ([, header, body]) => {
    const sequence = body.replaceAll('\n', '');
    const lines = sequence.match(new RegExp(`.{1,${LINE_WIDTH}}`, 'g'));
    const digits = (value, width) => String(value).padStart(width, '0');
    const tag = `\`${digits(sequence.length, 9)}${digits(lines.length, 7)}${digits(lines[0].length + 1, 3)}\``;
    return { length: sequence.length, text: `>${isTagged ? tag : ''}${header}\n${lines.join('\n')}\n` };
  });
  return {
    text: records.map((record) => record.text).join(''),
    origin: `${origin}, wrapped at ${LINE_WIDTH}`,
    extension: isTagged ? 'fxpp' : 'fa',
    counts: { records: records.length, bases: sum(records, (record) => record.length) },
  };
}

function table(text, extension, count) {
  const rows = linesOf(text).flatMap((line) => (line.startsWith('#') ? [] : [line.split('\t')]));
  return { text, origin: 'synthetic', extension, counts: { records: rows.length, ...count(rows) } };
}

/** Each takes whether real data may be used, and gives `{ text, origin, extension, counts }`. */
export const SAMPLES = {
  reads: (real) => fastq(load(`${SEQKIT}/Illimina1.8.fq.gz`, real, syntheticReads)),
  mate1: (real) => fastq(load(`${SEQKIT}/reads_1.fq.gz`, real, () => syntheticReads(1))),
  mate2: (real) => fastq(load(`${SEQKIT}/reads_2.fq.gz`, real, () => syntheticReads(2))),
  long: (real) => fastq(joinReads(load(`${SEQKIT}/nanopore.fq.gz`, real, syntheticReads))),
  few(real) {
    const { text, origin } = SAMPLES.reads(real);
    return fastq({
      text: `${linesOf(text).slice(0, 200).join('\n')}\n`,
      origin: `${origin}, 50 reads a file`,
    });
  },
  proteins: (real) => proteins(real, false),
  tagged: (real) => proteins(real, true),
  bed: () => table(syntheticBed(), 'bed', (rows) => ({ span: sum(rows, (row) => row[2] - row[1]) })),
  gff3: () =>
    table(syntheticGff3(), 'gff3', (rows) => ({
      span: sum(rows, (row) => row[4] - row[3]),
      values: sum(rows, (row) => row[8].split(/[;,]/).length),
    })),
};
