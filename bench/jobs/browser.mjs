// The loop over views in Chromium, on a `File` that was chosen as a user would choose it.
import { existsSync, readFileSync } from 'node:fs';
import { FastqParser } from 'seqlane';
import { bundleForPage, launchChromium, servePage } from './chromium.mjs';

// It runs in a worker, where a page would put it.
const PROGRAM = `
  import { FastqParser } from 'seqlane';

  async function count(file) {
    const start = performance.now();
    const parser = new FastqParser(file);
    let records = 0;
    let bases = 0;
    for await (const view of parser.views()) {
      records++;
      bases += view.length;
    }
    return { records, bases, seconds: (performance.now() - start) / 1000 };
  }

  if (globalThis.document) {
    const worker = new Worker(import.meta.url, { type: 'module' });
    globalThis.run = () => new Promise((resolve) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.postMessage(document.querySelector('input').files[0]);
    });
  } else {
    onmessage = ({ data }) => count(data).then(postMessage, ({ message }) => postMessage({ message }));
  }`;

/** The same loop over a path. */
export async function viewsInNode([path]) {
  let records = 0;
  let bases = 0;
  for await (const view of new FastqParser(path).views()) {
    records++;
    bases += view.length;
  }
  return { records, bases };
}

/** The highest peak among the processes that run pages, in MB, where Linux tells it. */
async function peakOf(browser) {
  if (!existsSync('/proc/self/status')) return undefined;
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const peak = ({ id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1]);
  return (Math.max(...processInfo.filter(({ type }) => type === 'renderer').map(peak)) * 1024) / 1e6;
}

export async function views([path]) {
  const server = await servePage(await bundleForPage(PROGRAM));
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    await page.setInputFiles('input', path);
    // The browser's own start-up would compete for the cores.
    await page.waitForTimeout(1500);
    const { message, seconds, ...counts } = await page.evaluate(() => globalThis.run());
    if (message) throw new Error(message);
    return { ...counts, metrics: { seconds, peak: await peakOf(browser) } };
  } finally {
    await browser.close();
    server.close();
  }
}
