// Takes files, has a worker check them one after another, and shows what it finds.
// Names and messages come from the files, so they only ever become `textContent`.
import { groupMates } from './mates.js';
import { drawResults } from './results.js';
import './style.css';

const byId = (id) => document.getElementById(id);
const count = (number) => number.toLocaleString('en');
let queue = Promise.resolve();

/** Settles with the worker's last message. Aborting ends the worker at once, wherever it is. */
function runWorker(request, signal, onMessage) {
  if (signal.aborted) return {};
  const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  return new Promise((resolve) => {
    signal.addEventListener('abort', () => resolve({}));
    worker.onerror = (event) => resolve({ error: event.message ?? 'the check could not be started' });
    worker.onmessage = ({ data }) => (data.results || data.error ? resolve(data) : onMessage(data));
    worker.postMessage(request);
  }).finally(() => worker.terminate());
}

function addReport(files) {
  const report = byId('report').content.firstElementChild.cloneNode(true);
  const [title, status, bar, cancel, warnings, shown] = [
    'h2',
    'p',
    'progress',
    'button',
    'ul',
    '.results',
  ].map((selector) => report.querySelector(selector));
  const request = { files, qualityEncoding: byId('encoding').value || undefined };
  const controller = new AbortController();
  const finish = (text, verdict = '') => {
    status.textContent = text;
    report.className = verdict;
    bar.hidden = cancel.hidden = true;
  };
  const onMessage = ({ progress, warning }) => {
    if (warning) warnings.appendChild(document.createElement('li')).textContent = warning;
    if (progress === undefined) return;
    bar.value = progress;
    status.textContent = `Checking: ${Math.floor(100 * progress)}%`;
  };
  title.textContent = files.map(({ name }) => name).join(' and ');
  cancel.onclick = () => {
    controller.abort();
    finish('Cancelled');
  };
  queue = queue
    .then(async () => {
      const { results, error } = await runWorker(request, controller.signal, onMessage);
      if (error) finish(error, 'bad');
      if (!results) return;
      const reads = results[0].stats.num_seqs;
      if (reads === 0) return finish('There are no records in it.', 'bad');
      finish(
        `No fault in ${count(reads)} ${files.length === 2 ? 'pair' : 'record'}${reads === 1 ? '' : 's'}.`,
        'good',
      );
      drawResults(shown, results);
    })
    .catch((error) => finish(error.message, 'bad'));
  return report;
}

function take(files) {
  const groups = byId('pairs').checked ? groupMates([...files]) : Array.from(files, (file) => [file]);
  byId('reports').prepend(...groups.map(addReport));
}

byId('files').onchange = ({ target }) => {
  take(target.files);
  // The same file may be chosen again, once it has been mended.
  target.value = '';
};
for (const type of ['dragover', 'dragleave', 'drop']) {
  document.addEventListener(type, (event) => {
    event.preventDefault();
    document.body.classList.toggle('dragging', type === 'dragover');
    if (type === 'drop') take(event.dataTransfer.files);
  });
}
