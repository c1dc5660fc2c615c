import type { Command, Options } from './command.js';
import { alignColumns } from './output.js';

/** The option that every command has. */
export const HELP_OPTION = { help: { short: 'h', help: 'show this help' } } as const;

function describeOptions(options: Options): string {
  return alignColumns(
    Object.entries(options).map(([name, { short, value, help }]) => [
      `  ${short ? `-${short},` : '   '} --${name} ${value ?? ''}`.trimEnd(),
      help,
    ]),
  );
}

/** The forms of a command's line. */
export function commandUsage(name: string, command: Command): string {
  const forms = command.usage.map((form) => `seqlane ${name} ${form}`.trimEnd());
  return `Usage: ${forms.join('\n       ')}\n`;
}

/** The text of `seqlane COMMAND --help`. */
export function commandHelp(name: string, command: Command): string {
  const options = describeOptions({ ...command.options, ...HELP_OPTION });
  return `${command.summary}\n\n${commandUsage(name, command)}\nOptions:\n${options}`;
}

/** The text of `seqlane --help`. */
export function programHelp(commands: Record<string, Command>): string {
  const list = alignColumns(Object.entries(commands).map(([name, { summary }]) => [`  ${name}`, summary]));
  return `Usage: seqlane COMMAND [OPTIONS]

Commands:
${list}
'seqlane COMMAND --help' lists a command's options, and 'seqlane --version' prints the version.
`;
}
