import type { Input } from './input.js';

/** The inputs that `concatInputs` was given, or undefined for anything else. */
export let lanesOf: (input: unknown) => readonly Input[] | undefined;

/** Inputs that are read one after another. `concatInputs` makes one. */
export class ConcatenatedInput {
  readonly #lanes: readonly Input[];

  static {
    lanesOf = (input) =>
      typeof input === 'object' && input !== null && #lanes in input ? input.#lanes : undefined;
  }

  constructor(lanes: readonly Input[]) {
    this.#lanes = lanes;
  }
}

/**
 * One input of several, such as the lanes of a run. Each is opened when it is reached and decoded by its own
 * content. A record never spans two, and an error gives the path and the line of its own file.
 */
export function concatInputs(inputs: readonly Input[]): ConcatenatedInput {
  if (!Array.isArray(inputs)) throw new TypeError('concatInputs needs an array of inputs');
  // A pattern that matched no file must not pass for a run without reads.
  if (inputs.length === 0) throw new RangeError('concatInputs needs at least one input');
  return new ConcatenatedInput(inputs.flatMap((input) => lanesOf(input) ?? [input]));
}
