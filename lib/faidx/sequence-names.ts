import { TAG_LENGTH } from '../core/fastxpp-tag.js';
import type { FaiRecord } from '../table/fai-parser.js';
import type { Extractor } from './extractor.js';

const TAGGED = /^`\d{19}`/;

/** Finds a line of the index by the id that the parsers give its record, or by the name that the line has. */
export class SequenceNames {
  /** By id, in the file's order. */
  readonly entries = new Map<string, Readonly<FaiRecord>>();
  /** The lines of tagged records by id, and their ids by name. */
  private readonly tagged = new Map<string, FaiRecord>();
  private readonly ids = new Map<string, string>();

  /** `onRepeat` is told of a tagged record whose id is taken, and which therefore keeps its tag. */
  constructor(
    lines: readonly FaiRecord[],
    extractor: Extractor,
    onRepeat: (id: string, name: string) => void,
  ) {
    const { entries, tagged } = this;
    let names: Set<string> | undefined;
    for (const line of lines) {
      const { name } = line;
      if (this.has(name)) continue;
      const id = TAGGED.test(name) ? name.slice(TAG_LENGTH) || extractor.idAfterTag(line) : name;
      if (id !== name) names ??= new Set(lines.map((each) => each.name));
      if (id === name || entries.has(id) || names?.has(id)) {
        if (id !== name) onRepeat(id, name);
        entries.set(name, Object.freeze(line));
      } else {
        entries.set(id, Object.freeze({ ...line, name: id }));
        tagged.set(id, line);
        this.ids.set(name, id);
      }
    }
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** The line as the index has it. */
  get(name: string): FaiRecord | undefined {
    return this.tagged.get(this.ids.get(name) ?? name) ?? this.entries.get(name);
  }
}
