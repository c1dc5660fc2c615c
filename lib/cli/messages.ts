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
