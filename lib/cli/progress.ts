import type { Progress } from '../source/reader-options.js';
import { printAside, STDERR } from './output.js';

/** Work that ends sooner than this shows no bar. */
const FIRST_DRAW_MILLISECONDS = 250;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 20;
const ERASE_LINE = '\r\x1b[K';

let isShown = false;

function describeBytes(bytes: number): string {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return `${(bytes / 1000 ** power).toFixed(power ? 1 : 0)} ${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

function describeTime(seconds: number): string {
  const whole = Math.ceil(seconds);
  const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60].slice(
    whole < 3600 ? 1 : 0,
  );
  return parts.map((part, index) => String(part).padStart(index ? 2 : 1, '0')).join(':');
}

/** The bar as one line, narrower than `columns`: a line that wraps could not be erased. */
export function progressLine(label: string, progress: Progress, seconds: number, columns: number): string {
  const { bytesRead, totalBytes } = progress;
  let figures = `${describeBytes(bytesRead)}  ${describeBytes(bytesRead / seconds)}/s`;
  if (totalBytes) {
    const fraction = Math.min(1, bytesRead / totalBytes);
    const bar = '#'.repeat(Math.floor(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    figures = `[${bar}] ${String(Math.floor(fraction * 100)).padStart(3)}%  ${figures}`;
    if (fraction > 0) figures += `  ${describeTime(seconds / fraction - seconds)} left`;
  }
  const room = columns - figures.length - 2;
  const name = label.length <= room ? label : `...${label.slice(label.length - room + 3)}`;
  return `${name} ${figures}`.slice(0, columns - 1);
}

function isTerminal(): boolean {
  return process.env.TERM !== 'dumb' && process.getBuiltinModule('node:tty').isatty(STDERR);
}

/** An `onProgress` callback that draws a bar on standard error, if that is a terminal. */
export function progressBar(label: string): (progress: Progress) => void {
  const start = Date.now();
  let due = start + FIRST_DRAW_MILLISECONDS;
  return (progress) => {
    const now = Date.now();
    if (now < due) return;
    if (!isTerminal()) {
      due = Number.POSITIVE_INFINITY;
      return;
    }
    due = now + REDRAW_MILLISECONDS;
    printAside(
      ERASE_LINE + progressLine(label, progress, (now - start) / 1000, process.stderr.columns || 80),
    );
    isShown = true;
  };
}

/** Erases the bar, if one is shown. Messages and the program's end do so too. */
export function clearProgress(): void {
  if (isShown) printAside(ERASE_LINE);
  isShown = false;
}
