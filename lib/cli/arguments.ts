import { oneOf, wholeNumber } from '../core/checks.js';
import { checkUsage, type Options, UsageError, type Values } from './command.js';

/** Splits a command's arguments into the values of its options, and its operands. */
export function parseArguments<Known extends Options>(
  args: string[],
  known: Known,
): { values: Values<Known>; operands: string[] } {
  const options = Object.fromEntries(
    Object.entries(known).map(([name, { short, value }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  const { parseArgs } = process.getBuiltinModule('node:util');
  const { values, positionals } = checkUsage(() => {
    // Node's own message for an unknown option is a paragraph about operands.
    for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
      if (token.kind === 'option' && !Object.hasOwn(known, token.name)) {
        throw new UsageError(`unknown option ${token.rawName}`);
      }
    }
    return parseArgs({ args, options, allowPositionals: true });
  });
  return { values: values as Values<Known>, operands: positionals };
}

/** The value of an option such as `--threads`, which must be a whole number in a range, if it was given. */
export function integerOption(
  name: string,
  text: string | undefined,
  least: number,
  most?: number,
): number | undefined {
  if (text === undefined) return undefined;
  if (!/^-?\d+$/.test(text)) throw new UsageError(`${name} must be a whole number, not '${text}'`);
  return checkUsage(() => wholeNumber(name, Number(text), least, most));
}

/** The value of an option that must be one of a few names, if it was given. */
export function choiceOption<Name extends string>(
  name: string,
  text: string | undefined,
  choices: readonly Name[],
): Name | undefined {
  return text === undefined ? undefined : checkUsage(() => oneOf(name, text, choices));
}
