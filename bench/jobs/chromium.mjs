// Chromium, for the benchmark and the tests of the browser's build.
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';

/** CHROMIUM, or the one on the PATH. */
export const CHROMIUM =
  process.env.CHROMIUM ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)))
    .find(existsSync);

export async function launchChromium() {
  if (!CHROMIUM) throw new Error('Chromium was not found: put it on the PATH, or set CHROMIUM');
  const { chromium } = await import('playwright-core');
  // The rule keeps the browser's own services from looking for any other host.
  const args = [
    '--disable-gpu',
    '--disable-quic',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  return chromium.launch({ executablePath: CHROMIUM, args });
}

/** A module that imports seqlane, as a page's bundler would make it: its files by their paths, from `/stdin.js` on. */
export async function bundleForPage(contents) {
  const { build } = await import('esbuild');
  const { outputFiles, warnings } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    outdir: '/',
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  if (warnings.length > 0) throw new Error(warnings[0].text);
  return Object.fromEntries(outputFiles.map(({ path, text }) => [`/${path.split(/[\\/]/).at(-1)}`, text]));
}

/** Serves `files` to this machine, with a page at `/` that has a file chooser and runs `/stdin.js`. */
export async function servePage(files) {
  const page = '<!doctype html><input type="file" multiple><script type="module" src="/stdin.js"></script>';
  const server = createServer(({ url }, response) => {
    response.writeHead(url === '/' || url in files ? 200 : 404, {
      'content-type': url === '/' ? 'text/html' : 'text/javascript',
    });
    response.end(url === '/' ? page : files[url]);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close() };
}
