#!/usr/bin/env node
import { plugInNode } from '../node/plug-in.js';
import { parseArguments } from './arguments.js';
import { type Command, UsageError } from './command.js';
import { convert } from './convert.js';
import { faidx } from './faidx.js';
import { generate } from './generate.js';
import { commandHelp, commandUsage, HELP_OPTION, programHelp } from './help.js';
import { info, VERSION } from './info.js';
import { BAD_INPUT, describeFailure, printMessage } from './messages.js';
import { isClosedPipe, print, printAside } from './output.js';
import { clearProgress } from './progress.js';
import { stats } from './stats.js';
import { validate } from './validate.js';

/** In the order of the help. */
const COMMANDS: Record<string, Command> = {
  stats,
  validate,
  convert,
  generate,
  faidx,
  info,
};

const BAD_USAGE = 2;

function run(name: string | undefined, args: string[]): void | Promise<void> {
  if (name === undefined) throw new UsageError('a command is needed');
  if (name === '--version' || name === '-V') return print(`${VERSION}\n`);
  if (name === '--help' || name === '-h' || name === 'help') {
    return Object.hasOwn(COMMANDS, args[0]) ? run(args[0], ['--help']) : print(programHelp(COMMANDS));
  }
  if (!Object.hasOwn(COMMANDS, name)) throw new UsageError(`unknown command '${name}'`);
  const command = COMMANDS[name];
  const { values, operands } = parseArguments(args, { ...command.options, ...HELP_OPTION });
  return values.help ? print(commandHelp(name, command)) : command.run(values, operands);
}

/** Tells the user what went wrong, and returns the exit status. A bug is thrown on, with its stack. */
function report(error: unknown, name: string): number {
  if (isClosedPipe(error)) return Number(process.exitCode ?? 0);
  if (error instanceof UsageError) {
    printMessage(error.message);
    printAside(Object.hasOwn(COMMANDS, name) ? commandUsage(name, COMMANDS[name]) : programHelp(COMMANDS));
    return BAD_USAGE;
  }
  const message = describeFailure(error);
  if (message === undefined) throw error;
  printMessage(message);
  return BAD_INPUT;
}

plugInNode();
const [name, ...args] = process.argv.slice(2);
try {
  await run(name, args);
} catch (error) {
  process.exitCode = report(error, name);
} finally {
  clearProgress();
}
