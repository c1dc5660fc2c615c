import { SeqlaneError } from '../core/errors.js';
import { printAside } from './output.js';
import { clearProgress } from './progress.js';

/** Prints a line on standard error, under the program's name. */
export function printMessage(message: string): void {
  clearProgress();
  printAside(`seqlane: ${message}\n`);
}

/** An `onWarning` callback. */
export function printWarning(warning: { message: string }): void {
  printMessage(`warning: ${warning.message}`);
}

/** What to tell the user of an error in the data or from the system. Undefined for anything else: a bug. */
export function describeFailure(error: unknown): string | undefined {
  if (error instanceof SeqlaneError) return error.message;
  if (!(error instanceof Error)) return undefined;
  const { code, path, message } = error as NodeJS.ErrnoException;
  if (!/^E[A-Z\d]+$/.test(code ?? '')) return undefined;
  // Node words it as "ENOENT: no such file or directory, open 'reads.fq'".
  const cause = /^E[A-Z\d]+: (.+?), \w+(?: '.*')?$/s.exec(message)?.[1];
  if (cause) return path ? `${path}: ${cause}` : cause;
  return message.replace(`${code}: `, '');
}

/** The exit status for a fault in the data, or from the system. */
export const BAD_INPUT = 1;

/** Lets a command go on after a fault, and still fail in the end. Returns what to tell the user. A bug is thrown on. */
export function excuseFailure(error: unknown): string {
  const message = describeFailure(error);
  if (message === undefined) throw error;
  process.exitCode = BAD_INPUT;
  return message;
}
