/** The base of every error that seqlane raises about its input or output. */
export class SeqlaneError extends Error {
  /** What went wrong, as a stable string such as `TRUNCATED`. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = 'SeqlaneError';
    this.code = code;
  }
}

/** More was asked for than the input holds. Its `code` is `EOF`. */
export class EOFError extends SeqlaneError {
  constructor(message = 'the input has ended') {
    super('EOF', message);
    this.name = 'EOFError';
  }
}

/** Why a `LineIterator` could not give a line. */
export type LineIteratorErrorCode = 'INCOMPLETE_LINE' | 'EMPTY_BUFFER' | 'BUFFER_TOO_SMALL' | 'EOF' | 'OTHER';

/** A `LineIterator` could not give the line that was asked for. Nothing was consumed. */
export class LineIteratorError extends SeqlaneError {
  declare readonly code: LineIteratorErrorCode;

  constructor(code: LineIteratorErrorCode, message: string) {
    super(code, message);
    this.name = 'LineIteratorError';
  }
}

/** Where in an input a fault lies. */
export interface Place {
  /** The file, where the input is one. */
  path?: string | undefined;
  /** The line at fault, or the first line of a record that is cut off, from 1. Not known in a shard. */
  line?: number | undefined;
  /** The record at fault, from 1. In a shard it counts from the shard's first record. */
  record?: number | undefined;
  /** Where that line starts, in decompressed bytes from the start of the input. */
  offset: number;
}

/** The input is not what its format requires. Every record before the fault has been delivered. */
export class ParseError extends SeqlaneError implements Place {
  readonly path: string | undefined;
  readonly line: number | undefined;
  readonly record: number | undefined;
  readonly offset: number;

  constructor(code: string, reason: string, place: Place) {
    const where = place.line === undefined ? ` byte ${place.offset}` : place.line;
    super(code, `${place.path ?? '<input>'}:${where}: ${reason}`);
    this.name = 'ParseError';
    this.path = place.path;
    this.line = place.line;
    this.record = place.record;
    this.offset = place.offset;
  }
}

/** A fault found below the level of lines. The reader above turns it into a `ParseError` with its place. */
export class SourceFault extends SeqlaneError {}

/** The `code` of a system error. */
export function errorCode(error: unknown): string | undefined {
  return (error as { code?: string } | undefined)?.code;
}
