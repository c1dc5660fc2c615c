// Results as Markdown, padded so that it reads as well on a terminal.
import { FULL_SIZE } from '../inputs/store.mjs';

const fixed = (value, decimals) => (Number.isFinite(value) ? value.toFixed(decimals) : '');

/** Columns that are empty are left out. The first `textColumns` are set left. */
function table(head, rows, textColumns) {
  const columns = head.flatMap((title, index) => {
    const cells = rows.map((row) => String(row[index] ?? ''));
    if (cells.every((cell) => cell === '')) return [];
    const width = Math.max(3, title.length, ...cells.map((cell) => cell.length));
    const isText = index < textColumns;
    const rule = isText ? '-'.repeat(width) : `${'-'.repeat(width - 1)}:`;
    return [[title, rule, ...cells].map((cell) => (isText ? cell.padEnd(width) : cell.padStart(width)))];
  });
  return columns[0]?.map((_, line) => `| ${columns.map((column) => column[line]).join(' | ')} |`).join('\n');
}

const paragraphs = (...parts) => `${parts.flat().filter(Boolean).join('\n\n')}\n\n`;

function contenderTable({ contenders, baseline }) {
  const base = contenders.find(({ name }) => name === baseline)?.medians?.seconds;
  const rows = contenders
    .filter(({ medians }) => medians)
    .map(({ name, medians: { seconds, peak }, runs, textBytes }) => {
      const times = runs.map((run) => run.seconds);
      const range =
        runs.length > 1 ? `${fixed(Math.min(...times), 3)} to ${fixed(Math.max(...times), 3)}` : '';
      const speed = textBytes ? fixed(textBytes / 1e6 / seconds, 0) : '';
      return [name, fixed(seconds, 3), range, speed, fixed(seconds / base, 2), fixed(peak, 0), runs.length];
    });
  return table(['Contender', 'Seconds', 'Range', 'MB/s', `Over ${baseline}`, 'Peak MB', 'Runs'], rows, 1);
}

function targetRow({ name, label, figure, atMost, atLeast, verdict }) {
  const limit = (atMost && `at most ${atMost}`) || (atLeast && `at least ${atLeast}`);
  return [name, label, fixed(figure, 2), limit, verdict];
}

const TARGET_HEAD = ['Contender', 'Measure', 'Result', 'Target', 'Verdict'];

/** What was measured, and on what. */
export function describeRun({ machine, backend, size }) {
  const { version, simd, codecs, reason } = backend;
  return paragraphs(
    `seqlane ${version}, ${backend.backend} back end (${reason ?? [simd, ...codecs].join(', ')}), Node ${backend.node}.
${machine.cores} cores of ${machine.processor}, ${backend.platform}. Medians, with inputs in the page cache.`,
    size < FULL_SIZE &&
      `The targets are set for a size of ${FULL_SIZE} MB. At ${size} MB, warming up weighs more.`,
  );
}

/** One suite's inputs, contenders and targets. */
export function describeSuite(suite) {
  const notes = suite.contenders.flatMap(({ name, skipped, failed, note }) => {
    const remark = (skipped && `skipped, as ${skipped}`) || (failed && `FAILED: ${failed}`) || note;
    return remark ? [`- ${name}: ${remark}`] : [];
  });
  return paragraphs(
    `### ${suite.name}: ${suite.title}`,
    suite.inputs.map((input) => `- ${input}`).join('\n'),
    contenderTable(suite),
    table(TARGET_HEAD, suite.targets.map(targetRow), 2),
    notes.join('\n'),
  );
}

/** How many targets were met, and which were not. */
export function describeVerdicts({ suites }) {
  const targets = suites.flatMap((suite) =>
    suite.targets.flatMap((target) => (target.verdict ? [{ suite, target }] : [])),
  );
  const open = targets.filter(({ target }) => target.verdict !== 'met');
  const rows = open.map(({ suite, target }) => [suite.name, ...targetRow(target)]);
  return paragraphs(
    `### ${targets.length - open.length} of ${targets.length} targets met`,
    table(['Suite', ...TARGET_HEAD], rows, 3),
  );
}
