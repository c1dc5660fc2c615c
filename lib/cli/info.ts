import { backendInfo } from '../backend/loader.js';
import { threadCount } from '../core/checks.js';
import { defineCommand, UsageError } from './command.js';
import { alignColumns, print } from './output.js';

/** The package's version, which the bundler fills in. */
declare const COMPILED_VERSION: string;

/** For `--version`. */
export const VERSION = COMPILED_VERSION;

/** `seqlane info`. */
export const info = defineCommand({
  summary: 'Show the version and the back end in use',
  usage: ['[--json]'],
  options: { json: { help: 'print JSON' } },
  run(values, operands) {
    if (operands.length > 0) throw new UsageError(`info takes no operand, but got '${operands[0]}'`);
    const { name, ...backend } = backendInfo();
    const facts = {
      version: VERSION,
      backend: name,
      ...backend,
      threads: threadCount(undefined),
      node: process.versions.node,
      platform: `${process.platform}-${process.arch}`,
    };
    if (values.json) return print(`${JSON.stringify(facts)}\n`);
    const known = Object.entries(facts).filter(([, value]) => value !== null);
    print(alignColumns(known.map(([key, value]) => [key, [value].flat().join(', ') || 'none'])));
  },
});
