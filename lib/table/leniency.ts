/** The ways in which real files break their formats' rules and still have one meaning, and how each is read. */
const READINGS = {
  quotes: 'quotes around a whole field are dropped',
  padding: 'spaces around a field are dropped',
  byteOrderMark: 'it is dropped',
  strayTabs: "tabs at a line's end are ignored",
  headerRow: 'it is passed to onMetadata',
  missingValue: 'it is read as null',
  thickPart: 'thick parts are given as they stand',
  blocks: 'blocks are given as they stand',
  eightColumns: 'such a row has no attributes',
  tabInAttributes: 'all that follows the eighth tab is read as attributes',
  noValue: 'it is read as a key without values',
  severalValues: 'all are kept',
};

export type Quirk = keyof typeof READINGS;

/**
 * Which quirks a reader lets pass. A check that meets one asks `minds`, and if so returns its reason like any
 * fault. That sends the row down the careful path, which raises the error, or warns and `accept`s the quirk.
 * So the warning comes in step with the rows, and later rows of that kind stay on the quick path.
 */
export class Leniency {
  /** The quirk that was last minded. */
  pending: Quirk | undefined;
  private readonly accepted = new Set<Quirk>();

  /** A `strict` reader accepts nothing, and a `silent` one everything from the start. */
  constructor(readonly mode: 'strict' | 'warning' | 'silent') {}

  minds(quirk: Quirk): boolean {
    if (this.mode === 'silent' || this.accepted.has(quirk)) return false;
    this.pending = quirk;
    return true;
  }

  /** Returns the warning. */
  accept(quirk: Quirk, reason: string): string {
    this.accepted.add(quirk);
    return `${reason}; ${READINGS[quirk]}`;
  }
}
