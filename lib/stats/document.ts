// The JSON of `seqlane stats`, as docs/cli.md specifies it. Parts outlive the program that wrote them: a change
// that an older reader would misread needs a new version, and this file must go on reading the old one.

import { oneOf, wholeNumber } from '../core/checks.js';
import { SeqlaneError } from '../core/errors.js';
import { HIGHEST_QUALITY, QUALITY_ENCODINGS, qualityScheme } from '../sequence/quality.js';
import { figuresOf } from './figures.js';
import type { Part, Result } from './parts.js';
import {
  FORMATS,
  type Histogram,
  histogramOf,
  letterCounts,
  SEQUENCE_TYPES,
  type Tally,
  weigh,
} from './tally.js';

const SCHEMA = 'seqlane-stats';
const VERSION = 1;

function entryOf({ file, tally, label }: Result, all: boolean): object {
  const shard = label && {
    index: label.index,
    count: label.count,
    file_size: label.fileSize,
    fingerprint: label.fingerprint,
    quality_encoding: tally.qualityEncoding,
    letters: tally.letters,
    lengths: tally.lengths,
    qualities: tally.qualities,
  };
  return { ...figuresOf(file, tally, all), shard };
}

/** The document for some results, with a line for each. */
export function writeDocument(results: Result[], all = false): string {
  const entries = results.map((result) => JSON.stringify(entryOf(result, all)));
  return `{"schema":"${SCHEMA}","version":${VERSION},"files":[\n${entries.join(',\n')}\n]}\n`;
}

function object(name: string, value: unknown): Record<string, unknown> {
  if (typeof value !== 'object' || value === null) throw new TypeError(`${name} must be an object`);
  return value as Record<string, unknown>;
}

function array(name: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) throw new TypeError(`${name} must be an array`);
  return value;
}

function text(name: string, value: unknown): string {
  if (typeof value !== 'string') throw new TypeError(`${name} must be a string`);
  return value;
}

function histogram(name: string, pairs: unknown, least: number, most?: number): Histogram {
  return histogramOf(
    array(name, pairs).map((pair) => {
      const [value, count] = array(`an item of ${name}`, pair);
      return [
        wholeNumber(`a value in ${name}`, value, least, most),
        wholeNumber(`a count in ${name}`, count, 0),
      ];
    }),
  );
}

function readTally(entry: Record<string, unknown>, shard: Record<string, unknown>): Tally {
  const qualityEncoding = oneOf('quality_encoding', shard.quality_encoding, QUALITY_ENCODINGS);
  const lengths = histogram('lengths', shard.lengths, 0);
  const qualities = histogram(
    'qualities',
    shard.qualities,
    qualityScheme(qualityEncoding).lowest,
    HIGHEST_QUALITY,
  );
  const total = weigh(lengths, (length) => length);
  if (entry.num_seqs !== weigh(lengths, () => 1) || entry.sum_len !== total) {
    throw new RangeError('lengths must add up to num_seqs and sum_len');
  }
  if ((entry.format === 'FASTQ' || qualities.length > 0) && weigh(qualities, () => 1) !== total) {
    throw new RangeError('qualities must add up to sum_len');
  }
  const letters = object('letters', shard.letters);
  return {
    format: oneOf('format', entry.format, FORMATS),
    type: oneOf('type', entry.type, SEQUENCE_TYPES),
    qualityEncoding,
    letters: letterCounts((letter) => wholeNumber(`letters.${letter}`, letters[letter], 0, total)),
    lengths,
    qualities,
  };
}

function readPart(source: string, entry: Record<string, unknown>): Part {
  const file = text('file', entry.file);
  if (entry.shard === undefined) throw new TypeError(`it has the figures of all of ${file}, not of a shard`);
  const shard = object('shard', entry.shard);
  const count = wholeNumber('shard.count', shard.count, 1);
  const label = {
    index: wholeNumber('shard.index', shard.index, 0, count - 1),
    count,
    fileSize: wholeNumber('file_size', shard.file_size, 0),
    fingerprint: text('fingerprint', shard.fingerprint),
  };
  return { source, file, label, tally: readTally(entry, shard) };
}

/** The parts in the document `json`, which messages call `source`. Members that it doesn't know are ignored. */
export function readParts(source: string, json: string): Part[] {
  const refuse = (reason: string) =>
    new SeqlaneError(
      'CANNOT_MERGE',
      `${source}: not a part from 'seqlane stats --shard I/N --json': ${reason}`,
    );
  try {
    const { schema, version, files } = object('the document', JSON.parse(json));
    if (schema !== SCHEMA) throw new TypeError(`its schema must be "${SCHEMA}"`);
    if (version !== VERSION) {
      const reason = `format version ${JSON.stringify(version)} is unknown; this seqlane reads version ${VERSION}`;
      throw new SeqlaneError('CANNOT_MERGE', `${source}: ${reason}`);
    }
    const entries = array('files', files);
    if (entries.length === 0) throw new RangeError('files must not be empty');
    return entries.map((entry) => readPart(source, object('an item of files', entry)));
  } catch (error) {
    // The parser's own message quotes the text, which may be anything.
    if (error instanceof SyntaxError) throw refuse('it is not JSON, or is cut off');
    throw error instanceof TypeError || error instanceof RangeError ? refuse(error.message) : error;
  }
}
