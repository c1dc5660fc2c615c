import { backendInfo } from '../backend/loader.js';
import { fs } from '../builtins.js';
import { threadCount } from '../options.js';
import { defineCommand, UsageError } from './command.js';
import { alignColumns, print } from './output.js';

/** The package's version. The path is as seen from the bundle, dist/cli.js. */
export function packageVersion(): string {
  return JSON.parse(fs.readFileSync(new URL('../package.json', import.meta.url), 'utf8')).version;
}

/** `seqlane info`. */
export const info = defineCommand({
  summary: 'Show the version and the back end in use',
  usage: ['[--json]'],
  options: { json: { help: 'print JSON' } },
  run(values, operands) {
    if (operands.length > 0) throw new UsageError(`info takes no operand, but got '${operands[0]}'`);
    const { name, ...backend } = backendInfo();
    const facts = {
      version: packageVersion(),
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
