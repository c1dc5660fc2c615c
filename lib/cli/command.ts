/** One option of a command. With a `value` it takes an argument, which the help calls by that name. */
export interface Option {
  readonly help: string;
  readonly short?: string;
  readonly value?: string;
}

/** Options by their long names. */
export type Options = Readonly<Record<string, Option>>;

/** What was given for each option. */
export type Values<Known extends Options> = {
  readonly [Name in keyof Known]?: Known[Name] extends { value: string } ? string : boolean;
};

/**
 * A subcommand of `seqlane`. It reports a fault by throwing: a `UsageError` gives exit status 2, and an
 * error about the data or from the system gives 1. `EPIPE` ends the program quietly.
 */
export interface Command<Known extends Options = Options> {
  /** One line for the list of commands. */
  readonly summary: string;
  /** Each form of the command line, from after the command's name. */
  readonly usage: readonly string[];
  readonly options: Known;
  run(values: Values<Known>, operands: string[]): void | Promise<void>;
}

/** Gives `run` the types of the options' values. */
export function defineCommand<const Known extends Options>(command: Command<Known>): Command {
  return command as Command;
}

/** The command line itself is wrong. */
export class UsageError extends Error {}

/** Runs the library's checks of what the user typed, and turns their complaint into a `UsageError`. */
export function checkUsage<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof RangeError || error instanceof TypeError ? new UsageError(error.message) : error;
  }
}
