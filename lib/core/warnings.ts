import { SeqlaneError } from './errors.js';
import { host } from './host.js';

/** The option that takes warnings. */
export interface WarningOptions {
  /** Told of oddities that lose no data. Default: `process.emitWarning`, or `console.warn` in a browser. */
  onWarning?: (warning: SeqlaneError) => void;
}

/** Reports a warning about the input or output at `path`. */
export function warn(options: WarningOptions, path: string | undefined, code: string, message: string): void {
  const warning = new SeqlaneError(code, `${path ?? '<input>'}: ${message}`);
  warning.name = 'SeqlaneWarning';
  if (options.onWarning) options.onWarning(warning);
  else host.emitWarning(warning);
}
