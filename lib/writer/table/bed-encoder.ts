import { host } from '../../core/host.js';
import { isTrackLine } from '../../table/annotation-lines.js';
import { type BedBlock, type BedColor, MOST_BLOCKS, START } from '../../table/bed/bed-columns.js';
import { type BedRecord, BedRowView } from '../../table/bed/bed-view.js';
import type { TableRows } from '../../table/table-rows.js';
import {
  checkCount,
  checkMetadata,
  intervalText,
  plainText,
  refuse,
  scoreText,
  sequenceName,
  strandText,
} from './field-text.js';
import { TableEncoder } from './table-encoder.js';

/** What a `BedWriter` takes: a parser's record or view, or an object like one. */
export interface WritableBed {
  chrom: string;
  start: number;
  end: number;
  name?: string | undefined;
  score?: number | null | undefined;
  strand?: BedRecord['strand'];
  thickStart?: number | undefined;
  thickEnd?: number | undefined;
  itemRgb?: Readonly<BedColor> | null | undefined;
  blocks?: readonly BedBlock[] | undefined;
  extra?: readonly (string | number)[] | undefined;
}

function checkArray(name: string, value: unknown): void {
  if (!Array.isArray(value)) throw new TypeError(`${name} must be an array`);
}

/** Black is the usual `0`, unless nothing else in the row would show that the column is a colour. */
function colorText(color: WritableBed['itemRgb'], isEvident: boolean): string {
  if (color === null) return '.';
  if (color !== undefined) {
    checkArray('itemRgb', color);
    if (color.length !== 3) refuse('itemRgb', 'is not three numbers', color);
  }
  const text = Array.from(color ?? [0, 0, 0], (part) => checkCount('a part of itemRgb', part, 0, 255)).join();
  return text === '0,0,0' && isEvident ? '0' : text;
}

function blocksText(blocks: readonly BedBlock[]): string {
  checkArray('blocks', blocks);
  checkCount('the number of blocks', blocks.length, 1, MOST_BLOCKS);
  let sizes = '';
  let starts = '';
  for (const { start, size } of blocks) {
    sizes += `${checkCount("a block's size", size)},`;
    starts += `${checkCount("a block's start", start)},`;
  }
  return `${blocks.length}\t${sizes}\t${starts}`;
}

export class BedEncoder extends TableEncoder<WritableBed> {
  protected rowsOf(row: WritableBed): TableRows | undefined {
    return row instanceof BedRowView ? row.rows : undefined;
  }

  protected override widthOf(view: WritableBed): number {
    return (view as BedRowView).filled;
  }

  protected override get widthAdvice(): string {
    return "; only a 'track' line, from writeMetadata, may start rows of another width";
  }

  /** A column that is absent before one that is there gets the value that says nothing. */
  protected encode(row: WritableBed): void {
    const { start, end, name, score, strand, thickStart, thickEnd, itemRgb, blocks, extra = [] } = row;
    const optional = [name, score, strand, thickStart, thickEnd, itemRgb, blocks];
    let count = optional.length;
    while (count > 0 && optional[count - 1] === undefined) count--;
    let line = `${sequenceName('chrom', row.chrom)}\t${intervalText(start, end, 0)}`;
    if (count > 0) line += `\t${plainText('name', name ?? '.')}`;
    if (count > 1) line += `\t${scoreText(score)}`;
    if (count > 2) line += `\t${strandText(strand, false)}`;
    if (count > 3) line += `\t${checkCount('thickStart', thickStart ?? start)}`;
    if (count > 4) line += `\t${checkCount('thickEnd', thickEnd ?? end)}`;
    if (count > 5) {
      const [from, to] = [thickStart ?? start, thickEnd ?? end];
      line += `\t${colorText(itemRgb, blocks !== undefined || (to > 0 && start <= from && from <= to && to <= end))}`;
    }
    if (blocks !== undefined) line += `\t${blocksText(blocks)}`;
    checkArray('extra', extra);
    for (const value of extra)
      line += `\t${typeof value === 'number' ? value : plainText('a value of extra', value)}`;
    this.checkStart(line);
    this.admitRow(3 + count + (blocks === undefined ? 0 : 2) + extra.length);
    this.put(line);
  }

  protected admitMetadata(line: string): void {
    checkMetadata(line, START, this.width === 0);
    const bytes = host.utf8Bytes(line);
    if (isTrackLine(bytes, 0, bytes.length)) this.width = 0;
  }
}
