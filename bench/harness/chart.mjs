// A bar chart of throughput, with a panel and a scale for each suite. It brings its own background, as an
// image can't know the colour of the page that shows it.

const WIDTH = 760;
const MARGIN = 24;
const BAR_START = 250;
const LONGEST_BAR = 430;
const ROW_HEIGHT = 21;
const COLOURS = { ours: '#0969da', theirs: '#afb8c1', text: '#1f2328', faint: '#59636e' };

function text(x, y, content, { colour = COLOURS.text, extra = '' } = {}) {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x}" y="${y}" fill="${colour}"${extra}>${escaped}</text>`;
}

function barsOf(suite) {
  return suite.contenders
    .filter(({ chart, medians }) => chart && medians)
    .map(({ chart, textBytes, medians }) => ({ label: chart, speed: textBytes / 1e6 / medians.seconds }))
    .sort((one, other) => other.speed - one.speed);
}

function drawBar({ label, speed }, fastest, y) {
  const length = Math.max(1, Math.round((LONGEST_BAR * speed) / fastest));
  const colour = label.startsWith('seqlane') ? COLOURS.ours : COLOURS.theirs;
  return [
    text(BAR_START - 10, y, label, { extra: ' text-anchor="end"' }),
    `<rect x="${BAR_START}" y="${y - 12}" width="${length}" height="15" rx="2" fill="${colour}"/>`,
    text(BAR_START + length + 6, y, Math.round(speed).toLocaleString('en'), { colour: COLOURS.faint }),
  ];
}

/** The SVG for the contenders with a `chart` label, in the suites with a `chart` title. A star adds the note. */
export function drawChart({ suites, machine, backend }) {
  const title = 'Speed, in MB of input text a second';
  let y = MARGIN + 12;
  const shapes = [text(MARGIN, y, title, { extra: ' font-size="17" font-weight="bold"' })];
  y += ROW_HEIGHT;
  const setting = `${machine.cores} cores of ${machine.processor}, Node ${backend.node}. Each panel has its own scale.`;
  shapes.push(text(MARGIN, y, setting, { colour: COLOURS.faint }));
  for (const suite of suites) {
    const bars = suite.chart ? barsOf(suite) : [];
    if (bars.length === 0) continue;
    y += ROW_HEIGHT + 12;
    shapes.push(text(MARGIN, y, suite.chart, { extra: ' font-weight="bold"' }));
    for (const bar of bars) {
      y += ROW_HEIGHT;
      shapes.push(...drawBar(bar, bars[0].speed, y));
    }
  }
  const starred = suites
    .flatMap((suite) => (suite.chart ? suite.contenders : []))
    .filter(({ chart }) => chart?.endsWith('*'));
  for (const note of new Set(starred.map((contender) => contender.note))) {
    y += ROW_HEIGHT + 8;
    shapes.push(text(MARGIN, y, `* ${note}`, { colour: COLOURS.faint }));
  }
  const height = y + MARGIN;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="13">
<title>${title}</title>
<rect x="0.5" y="0.5" width="${WIDTH - 1}" height="${height - 1}" rx="8" fill="#f6f8fa" stroke="#d1d9e0"/>
${shapes.join('\n')}
</svg>
`;
}
