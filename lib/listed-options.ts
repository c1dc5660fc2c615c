// Fails to compile if a public option is missing from `OPTION_NAMES`, and would so be called unknown.
import type { OPTION_NAMES } from './core/option-names.js';
import type * as Public from './portable.js';

type AllOptions =
  | Public.BedOptions
  | Public.DelimitedOptions
  | Public.Gff3Options
  | Public.LineIteratorOptions
  | Public.PairedOptions
  | Public.EncodeOptions
  | Public.PairedWriterOptions
  | Public.SplitWriterOptions
  | Public.DelimitedWriterOptions;

type Listed<Name extends (typeof OPTION_NAMES)[number]> = Name;
type Names<Options> = Options extends unknown ? keyof Options : never;

export type ListedOptions = Listed<Names<AllOptions>>;
