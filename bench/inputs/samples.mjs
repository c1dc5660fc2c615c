// The texts that are repeated to make the inputs. Each comes with counts worked out here, without seqlane.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { basename } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { syntheticBed, syntheticGff3, syntheticProteins, syntheticReads } from './synthetic.mjs';

const SEQKIT = '/usr/share/doc/seqkit-examples/tests';
const UNIPROT = '/usr/share/doc/mmseqs2/example-data/DB.fasta.gz';
const E_COLI = '/usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz';
const CHROMOSOMES = 25;
const LINE_WIDTH = 60;

const sum = (items, weigh) => items.reduce((total, item) => total + weigh(item), 0);
const linesOf = (text) => text.split('\n').slice(0, -1);

/** The text of a real file, where it is installed and allowed, and otherwise its stand-in. */
export function load(path, isRealAllowed, standIn) {
  if (isRealAllowed && existsSync(path)) {
    return { text: gunzipSync(readFileSync(path)).toString('latin1'), origin: `real (${basename(path)})` };
  }
  return { text: standIn(), origin: `synthetic (in place of ${basename(path)})` };
}

export function fastq({ text, origin }) {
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

function tagOf(length, lines, width) {
  const digits = (value, count) => String(value).padStart(count, '0');
  return `\`${digits(length, 9)}${digits(lines, 7)}${digits(width + 1, 3)}\``;
}

const lettersOf = (fasta) => fasta.replace(/^>.*|\n/g, '');

function genome(isRealAllowed) {
  const standIn = () =>
    `>joined\n${linesOf(syntheticReads())
      .filter((_, index) => index % 4 === 1)
      .join('\n')}\n`;
  const { text, origin } = load(E_COLI, isRealAllowed, standIn);
  return { text, origin, extension: 'fa', counts: { records: 1, bases: lettersOf(text).length } };
}

/** Tagged records, each of a stretch of the genome repeated. Its text is that stretch once for each of them. */
function chromosomes(isRealAllowed) {
  const { text, origin } = genome(isRealAllowed);
  const lines = lettersOf(text)
    .match(new RegExp(`.{${LINE_WIDTH}}`, 'g'))
    .slice(0, 1000);
  const stretch = `${lines.join('\n')}\n`;
  const write = (descriptor, repeats) => {
    const tag = tagOf(repeats * lines.length * LINE_WIDTH, repeats * lines.length, LINE_WIDTH);
    for (let number = 1; number <= CHROMOSOMES; number++) {
      writeSync(descriptor, `>${tag}chr${number}\n`);
      for (let done = 0; done < repeats; done++) writeSync(descriptor, stretch);
    }
  };
  return {
    text: stretch.repeat(CHROMOSOMES),
    origin: `${origin}, repeated into ${CHROMOSOMES} chromosomes`,
    extension: 'fxpp',
    write,
    counts: (repeats) => ({ records: CHROMOSOMES, bases: CHROMOSOMES * repeats * lines.length * LINE_WIDTH }),
  };
}

function proteins(isRealAllowed, isTagged) {
  const { text, origin } = load(UNIPROT, isRealAllowed, syntheticProteins);
  const records = Array.from(text.matchAll(/^>(.*)\n([^>]*)/gm), ([, header, body]) => {
    const sequence = body.replaceAll('\n', '');
    const lines = sequence.match(new RegExp(`.{1,${LINE_WIDTH}}`, 'g'));
    const tag = tagOf(sequence.length, lines.length, lines[0].length);
    return { length: sequence.length, text: `>${isTagged ? tag : ''}${header}\n${lines.join('\n')}\n` };
  });
  return {
    text: records.map((record) => record.text).join(''),
    origin: `${origin}, wrapped at ${LINE_WIDTH}`,
    extension: isTagged ? 'fxpp' : 'fa',
    counts: { records: records.length, bases: sum(records, (record) => record.length) },
  };
}

export function table(text, extension, count) {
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
  genome,
  chromosomes,
  bed: () => table(syntheticBed(), 'bed', (rows) => ({ span: sum(rows, (row) => row[2] - row[1]) })),
  gff3: () =>
    table(syntheticGff3(), 'gff3', (rows) => ({
      span: sum(rows, (row) => row[4] - row[3]),
      values: sum(rows, (row) => row[8].split(/[;,]/).length),
    })),
};
