// The table and the two plots for one file, or for two mates.
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';

const COLOURS = ['#0969da', '#bc4c00'];
const MOST_BINS = 60;
const shown = (value, maximumFractionDigits = 1) => value.toLocaleString('en', { maximumFractionDigits });

const COLUMNS = {
  File: (stats) => stats.file,
  Reads: (stats) => shown(stats.num_seqs),
  Bases: (stats) => shown(stats.sum_len),
  Shortest: (stats) => shown(stats.min_len),
  Mean: (stats) => shown(stats.avg_len),
  Longest: (stats) => shown(stats.max_len),
  N50: (stats) => shown(stats.N50),
  GC: (stats) => `${shown(stats['GC(%)'])}%`,
};
const QUALITY_COLUMNS = {
  Q20: (stats) => `${shown(stats['Q20(%)'])}%`,
  Q30: (stats) => `${shown(stats['Q30(%)'])}%`,
};

function table(results, columns) {
  const element = document.createElement('table');
  const head = element.createTHead().insertRow();
  for (const name of Object.keys(columns)) head.appendChild(document.createElement('th')).textContent = name;
  const body = element.createTBody();
  for (const { stats } of results) {
    const row = body.insertRow();
    for (const cell of Object.values(columns)) row.insertCell().textContent = cell(stats);
  }
  return element;
}

/** `lines` has a list of values for each file. */
function plot(parent, title, [across, up], positions, lines, style = () => ({})) {
  const label = (index) => (lines.length === 1 ? up : `Mate ${index + 1}`);
  const series = lines.map((_, index) => ({
    label: label(index),
    stroke: COLOURS[index],
    width: 2,
    points: { show: false },
    ...style(index),
  }));
  const compact = (_, ticks) =>
    ticks.map((tick) => tick.toLocaleString('en', { notation: 'compact', maximumFractionDigits: 2 }));
  const options = {
    title,
    width: 440,
    height: 260,
    scales: { x: { time: false }, y: { range: (_, __, most) => [0, 1.05 * most || 1] } },
    axes: [{ label: across }, { label: up, values: compact }],
    series: [{ label: across }, ...series],
  };
  new uPlot(
    options,
    [positions, ...lines.map((line) => positions.map((_, index) => line[index] ?? null))],
    parent,
  );
}

function plotLengths(parent, results) {
  const least = Math.min(...results.map(({ stats }) => stats.min_len));
  const most = Math.max(...results.map(({ stats }) => stats.max_len));
  const width = Math.ceil((most - least + 1) / MOST_BINS);
  // Empty bins on both sides keep the outer bars whole, and a single bar narrow.
  const first = least - 3 * width;
  const starts = Array.from(
    { length: Math.floor((most - first) / width) + 4 },
    (_, bin) => first + bin * width,
  );
  const lines = results.map(({ lengths }) => {
    const counts = [];
    for (const [length, count] of lengths) {
      const bin = Math.floor((length - first) / width);
      counts[bin] = (counts[bin] ?? 0) + count;
    }
    return counts;
  });
  const bars = (index) => ({
    fill: COLOURS[index],
    width: 0,
    paths: uPlot.paths.bars(lines.length === 1 ? { size: [0.9] } : { size: [0.45], align: 2 * index - 1 }),
  });
  plot(parent, 'Read lengths', ['Length', 'Reads'], starts, lines, bars);
}

export function drawResults(parent, results) {
  const qualities = results.map((result) => result.qualities);
  const longest = Math.max(...qualities.map(({ length }) => length));
  const plots = Object.assign(document.createElement('div'), { className: 'plots' });
  parent.append(table(results, { ...COLUMNS, ...(longest > 0 && QUALITY_COLUMNS) }), plots);
  const positions = Array.from({ length: longest }, (_, index) => index + 1);
  if (longest > 0) plot(plots, 'Quality by position', ['Position', 'Mean score'], positions, qualities);
  plotLengths(plots, results);
}
