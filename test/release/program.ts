// A program written against release dffffa8. It uses every name, member and option that was exported, and must keep
// compiling under `strict`, and running, as it stands. It works in the current folder.
import { ok, deepStrictEqual as same, throws } from 'node:assert';
import { writeFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import {
  type Attributes,
  type BackendInfo,
  type BatchOptions,
  type BedBlock,
  type BedColor,
  type BedOptions,
  BedParser,
  type BedRecord,
  type BedView,
  BufferedReader,
  backendInfo,
  buildFastaIndex,
  type ColumnArrays,
  type ColumnChoices,
  type ColumnKey,
  computeNumReadsForSize,
  type DelimitedBatch,
  type DelimitedBatchOptions,
  type DelimitedOptions,
  DelimitedReader,
  type DelimitedRecord,
  type DelimitedView,
  type EncodeOptions,
  EOFError,
  encodeRecords,
  FaiParser,
  type FaiRecord,
  type FaiView,
  FastaParser,
  FastaWriter,
  type FastaWriterOptions,
  type FastqBatch,
  FastqParser,
  type FastqRecord,
  type FastqView,
  FastqWriter,
  type FastxOptions,
  FastxParser,
  FastxppParser,
  type FastxppStrategy,
  FastxppWriter,
  type FastxppWriterOptions,
  type FeatureRecord,
  type FeatureView,
  FileReader,
  type Gff3Options,
  Gff3Parser,
  GtfParser,
  generateSyntheticFastqBuffer,
  IndexedFasta,
  type IndexOptions,
  type Input,
  type Items,
  type LineAction,
  LineIterator,
  LineIteratorError,
  type LineIteratorErrorCode,
  type LineIteratorOptions,
  type LinePolicy,
  MemoryOutput,
  MemoryReader,
  type Output,
  type OutputCompression,
  type PairBatch,
  type PairedOptions,
  PairedParser,
  type PairRecord,
  type PairView,
  ParseError,
  type Progress,
  phredScores,
  type QualityEncoding,
  type Reader,
  type ReaderOptions,
  SeqlaneError,
  type SequenceBatch,
  type SequenceFormat,
  type SequenceOptions,
  type SequenceRecord,
  type SequenceView,
  type Shard,
  type SimdLayer,
  type Strand,
  type SyncInput,
  type SyntheticOptions,
  type TableOptions,
  type TextColumn,
  type WritableRecord,
  type WriterOptions,
} from 'seqlane';

/** Checks a value's type, and then the value. */
function is<Type>(actual: Type, expected: NoInfer<Type>): void {
  same(actual, expected);
}

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);
const textOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
const refuse = (warning: SeqlaneError): void => {
  throw warning;
};

const FASTQ = '@a/1 x\nACGT\n+\nIIII\n@a/2\nGG\n+\n##\n';
const shard: Shard = { index: 0, count: 1 };
let progress: Progress | undefined;
const reading: ReaderOptions = {
  capacity: 64,
  maxCapacity: 4096,
  threads: 1,
  signal: new AbortController().signal,
  onProgress: (latest) => {
    progress = latest;
  },
  onWarning: refuse,
};

async function sequences(): Promise<void> {
  const qualityEncoding: QualityEncoding = 'sanger';
  const options: SequenceOptions = { ...reading, shard, validate: true, qualityEncoding };
  using parser = new FastqParser(bytesOf(FASTQ), options);
  is<boolean>(parser.hasMore(), true);
  const view: FastqView = parser.nextView();
  const record: FastqRecord = {
    header: 'a/1 x',
    id: 'a/1',
    description: 'x',
    sequence: 'ACGT',
    quality: 'IIII',
  };
  is<FastqRecord>(view.toRecord(), record);
  is<string[]>([view.header, view.id, view.description, view.sequence, view.quality], Object.values(record));
  is([view.headerBytes, view.sequenceBytes, view.qualityBytes].map(textOf), ['a/1 x', 'ACGT', 'IIII']);
  is<Uint8Array>(view.phredScores(new Uint8Array(view.length)), phredScores('IIII', qualityEncoding));
  is<string>(parser.nextRecord().quality, '##');
  throws(() => parser.nextRecord(), EOFError);
  is<number | undefined>(progress?.bytesRead, progress?.totalBytes);

  writeFileSync('reads.fq', FASTQ);
  const own = Buffer.from(FASTQ);
  let position = 0;
  const reader: Reader = {
    readInto(target) {
      const count = own.copy(target, 0, position);
      position += count;
      return count;
    },
    close() {},
  };
  const direct: SyncInput[] = [
    'reads.fq',
    pathToFileURL('reads.fq'),
    own,
    reader,
    new FileReader('reads.fq'),
    new MemoryReader(FASTQ),
  ];
  for (const input of direct) is<FastqRecord>([...new FastqParser(input)][0], record);
  const streams: Input[] = [Readable.from([own]), new Blob([FASTQ]).stream()];
  for (const input of streams) for await (const read of new FastqParser(input)) ok(read.quality);

  const batching: BatchOptions = { size: 2 };
  const batches: Items<FastqBatch> = new FastqParser(own).batches(batching);
  const [{ count, ids, descriptions, sequences, qualities }] = batches;
  const columns: TextColumn[] = [ids, descriptions, sequences, qualities];
  is(
    columns.map(({ bytes, offsets }) => textOf(bytes.subarray(0, offsets[count]))),
    ['a/1a/2', 'x', 'ACGTGG', 'IIII##'],
  );

  const strategy: FastxppStrategy = 'swar';
  const tagged: FastxOptions = { strategy };
  is<SequenceFormat | undefined>(new FastxParser(own, tagged).format, 'fastq');
  const plain: SequenceRecord = { header: 'b', id: 'b', description: '', sequence: 'AC' };
  is<SequenceRecord[]>(
    [...new FastxppParser(bytesOf('>`0000000020000001003`b\nAC\n'), tagged).records()],
    [plain],
  );
  for await (const read of new FastaParser(bytesOf('>b\nA\nC\n')).views()) {
    const seen: SequenceView = read;
    is<[Uint8Array | undefined, string | undefined]>(
      [seen.qualityBytes, seen.quality],
      [undefined, undefined],
    );
  }

  const pairing: PairedOptions = { checkIds: true, validate: true };
  const pair: PairView = new PairedParser(own, pairing).nextView();
  const mates: PairRecord = pair.toRecord();
  is([pair.first.id, pair.second.id], [mates.first.id, mates.second.id]);
  const invented: PairRecord = { first: plain, second: plain };
  is<PairRecord[]>(
    [...new PairedParser([bytesOf('>b\nAC'), bytesOf('>b\nAC')], { checkIds: false })],
    [invented],
  );
  const [pairs]: Iterable<PairBatch> = new PairedParser(own).batches();
  const sides: SequenceBatch[] = [pairs.first, pairs.second];
  is(
    sides.map((side) => side.count),
    [pairs.count, 1],
  );
}

function subclasses(): void {
  class Counting extends FastqParser {
    closings = 0;
    override close(): void {
      this.closings++;
      super.close();
    }
  }
  const parser = new Counting(bytesOf(FASTQ));
  for (const _ of parser) break;
  is(parser.closings, 1);
}

function errors(): void {
  throws(
    () => [...new FastqParser(bytesOf('@a\nAC\n+\nI\n@b\nA\n+\nI\n'))],
    (error) => {
      ok(error instanceof ParseError && error instanceof SeqlaneError);
      is<[string, string | undefined, number | undefined, number | undefined, number]>(
        [error.code, error.path, error.line, error.record, error.offset],
        ['LENGTH_MISMATCH', undefined, 4, 1, 8],
      );
      return true;
    },
  );
  is(new ParseError('MINE', 'why', { path: 'a', line: 2, offset: 0 }).message, 'a:2: why');
  is<LineIteratorErrorCode>(new LineIteratorError('OTHER', 'why').code, 'OTHER');
  is([new SeqlaneError('MINE', 'why', { cause: 1 }).code, new EOFError().code], ['MINE', 'EOF']);
}

function linesAndBytes(): void {
  const options: LineIteratorOptions = { ...reading, growthEnabled: true };
  using lines = new LineIterator(bytesOf('a\nb\n+\ncd\ne\n'), options);
  is([lines.nextLine() ?? bytesOf(''), lines.nextCompleteLine(), lines.consumeLineScalar()].map(textOf), [
    'a',
    'b',
    '+',
  ]);
  is<number[]>(
    [lines.getLineNumber(), lines.getFilePosition(), lines.streamPosition(), lines.bufferPosition()],
    [3, 4, 6, 6],
  );
  is([lines.peek(1), lines.readExact(3), lines.buffer.view()].map(textOf), ['c', 'cd\n', 'e\n']);
  is<[boolean, string[]]>([lines.hasMore(), [...lines.strings()]], [true, ['e']]);
  is(Array.from(new LineIterator(bytesOf('a\r\nb')), textOf), ['a', 'b']);

  using source = new MemoryReader('abcdef');
  using buffer = new BufferedReader(source, { capacity: 4 });
  is<Reader>(buffer.source, source);
  is<number[]>(
    [buffer.available(), buffer.length, buffer.capacity(), buffer.at(0), buffer.consume(3)],
    [4, 4, 4, 97, 3],
  );
  buffer.unconsume(1);
  is<number[]>([buffer.streamPosition(), buffer.bufferPosition(), buffer.compactAndFill()], [2, 2, 2]);
  buffer.growBuffer(2, 8);
  buffer.resizeBuffer(9, 8);
  is([textOf(buffer.peek(1)), textOf(buffer.slice(1, 3)), buffer.toString()], ['c', 'de', 'cdef']);
  is<[number, boolean]>([buffer.capacity(), buffer.isEof()], [8, false]);
}

function tables(): void {
  const metadata: string[] = [];
  const table: TableOptions = { ...reading, onMetadata: (line) => metadata.push(line) };
  const policy: LinePolicy = (line): LineAction => (line[0] === 0x23 ? 'metadata' : 'yield');
  const options: DelimitedOptions = { ...table, delimiter: ',', hasHeader: true, policy, maxFields: 9 };
  const csv = bytesOf('#note\ngene,depth\nabc,12\n');
  using reader = new DelimitedReader(csv, options);
  is(reader.header()?.toArray(), ['gene', 'depth']);
  const [key, view]: [ColumnKey, DelimitedView] = ['depth', reader.nextView()];
  const rows: DelimitedRecord[] = [view, view.toRecord()];
  for (const row of rows)
    is(
      [row.numFields, row.get(0), textOf(row.getSpan(0)), row.getInt(key), row.getFloat(key)],
      [2, 'abc', 'abc', 12, 12],
    );
  is([reader.lines.getLineNumber(), metadata], [3, ['#note']]);
  const columns = {
    gene: 'text',
    depth: 'int',
    small: { column: 1, type: 'int32' },
  } as const satisfies ColumnChoices;
  const batching: DelimitedBatchOptions<typeof columns> = { columns, size: 5 };
  const [batch]: Iterable<DelimitedBatch<typeof columns>> = new DelimitedReader(csv, options).batches(
    batching,
  );
  is<[ColumnArrays['int'], Int32Array]>(
    [batch.columns.depth, batch.columns.small],
    [Float64Array.of(12), Int32Array.of(12)],
  );

  const bedOptions: BedOptions = { ...table, standardColumns: 12, maxFields: 20 };
  const bed: BedView = new BedParser(
    bytesOf('c\t0\t9\tn\t5\t+\t1\t8\t1,2,3\t1\t9\t0\tmore\n'),
    bedOptions,
  ).nextView();
  const [itemRgb, blocks]: [BedColor, BedBlock[]] = [[1, 2, 3], [{ start: 0, size: 9 }]];
  is<BedRecord>(bed.toRecord(), {
    chrom: 'c',
    start: 0,
    end: 9,
    name: 'n',
    score: 5,
    strand: '+',
    thickStart: 1,
    thickEnd: 8,
    itemRgb,
    blocks,
    extra: ['more'],
  });

  const gff3Options: Gff3Options = { ...table, onDirective: (name, value) => metadata.push(name + value) };
  const gff3 = new Gff3Parser(bytesOf('c\ts\tCDS\t1\t9\t.\t-\t0\tID=a,b\n##FASTA\n>c\nAC\n'), gff3Options);
  const feature: FeatureView = gff3.nextView();
  const [strand, attributes]: [Strand, Attributes] = [
    '-',
    Object.assign(Object.create(null), { ID: ['a', 'b'] }),
  ];
  const record: FeatureRecord = {
    seqid: 'c',
    source: 's',
    type: 'CDS',
    start: 1,
    end: 9,
    score: null,
    strand,
    phase: 0,
    attributes,
  };
  is<[FeatureRecord, string[] | undefined]>(
    [feature.toRecord(), feature.attribute('ID')],
    [record, ['a', 'b']],
  );
  const embedded: FastaParser = gff3.sequences();
  is([embedded.nextRecord().sequence, metadata.at(-1)], ['AC', 'FASTA']);
  is<FeatureRecord[]>(
    [...new GtfParser(bytesOf('c\ts\tCDS\t1\t9\t.\t-\t0\tID "a"; ID "b";\n'), table)],
    [record],
  );
}

async function writers(): Promise<void> {
  const record: WritableRecord = {
    id: 'a',
    description: 'x',
    header: 'a\tx',
    sequence: bytesOf('ACG'),
    quality: 'III',
  };
  const compression: OutputCompression = 'bgzf';
  const options: WriterOptions = { compression, compressionLevel: 1, threads: 1, onWarning: refuse };
  const output: Output = 'out.fq.gz';
  using writer = new FastqWriter(output, options);
  writer.write(record);
  writer.close();
  writer.abort();

  const indexing: IndexOptions = reading;
  buildFastaIndex(output, indexing);
  const entry: FaiView = new FaiParser(`${output}.fai`, reading).nextView();
  const expected: FaiRecord = {
    name: 'a',
    length: 3,
    offset: 5,
    lineBases: 3,
    lineWidth: 4,
    qualityOffset: 11,
  };
  using indexed = new IndexedFasta(output, indexing);
  is<(FaiRecord | undefined)[]>([entry.toRecord(), indexed.entries.get('a')], [expected, expected]);
  is(
    [indexed.fetch('a', 1), textOf(indexed.fetchBytes('a', 0, 1)), indexed.fetchQuality('a')],
    ['CG', 'A', 'III'],
  );

  const [fasta, fastxpp] = [new MemoryOutput(), new MemoryOutput()];
  const wrapping: FastaWriterOptions = { lineWidth: 2 };
  const tagging: FastxppWriterOptions = { ...wrapping, qualities: false };
  for (const each of [new FastaWriter(fasta, wrapping), new FastxppWriter(fastxpp, tagging)]) {
    each.write(record);
    each.close();
  }
  is<Buffer>(fasta.bytes(), Buffer.from('>a\tx\nAC\nG\n'));
  is(fastxpp.toString(), '>`0000000030000002003`a\tx\nAC\nG\n');
  const encoding: EncodeOptions = { ...wrapping, format: 'fasta' };
  for await (const chunk of encodeRecords([record], encoding)) is<Buffer>(chunk, fasta.bytes());

  const synthetic: SyntheticOptions = {
    numReads: computeNumReadsForSize(42, 4, 4),
    minLength: 4,
    maxLength: 4,
    minPhred: 2,
    maxPhred: 40,
    qualityEncoding: 'sanger',
    gcBias: 0.5,
    seed: 7,
  };
  is<Buffer>(
    generateSyntheticFastqBuffer(synthetic),
    Buffer.from('@read_0\nATTG\n+\nHI@H\n@read_1\nACTA\n+\n<GIB\n'),
  );
}

async function main(): Promise<void> {
  await sequences();
  subclasses();
  errors();
  linesAndBytes();
  tables();
  await writers();
  const info: BackendInfo = backendInfo();
  const details: [SimdLayer | null, string[], string | null] = [info.simd, info.codecs, info.reason];
  is(details[0] === null, details[2] !== null);
  console.log(info.name);
}

void main();
