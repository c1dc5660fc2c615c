// examples/browser, started by its command. With SCREENSHOT=docs/browser.png it also takes the manual's picture.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { launchChromium } from '../../bench/jobs/chromium.mjs';
import { groupMates } from '../../examples/browser/mates.js';
import { Profile } from '../../examples/browser/profile.js';
import { FastqParser, generateSyntheticFastqBuffer, sequenceStats } from '../../lib/index.js';
import { temporaryFolder } from '../support/inputs.js';

const folder = temporaryFolder();
const START = fileURLToPath(new URL('../../examples/browser/start.mjs', import.meta.url));
const readsOf = (numReads, seed) =>
  generateSyntheticFastqBuffer({ numReads, minLength: 50, maxLength: 150, seed });

let server;
let url;
let browser;
let page;
const oddities = [];

beforeAll(async () => {
  server = spawn(process.execPath, [START], { stdio: ['ignore', 'pipe', 'inherit'] });
  [url] = /http:\S+/.exec((await once(server.stdout, 'data'))[0]);
  browser = await launchChromium();
});

async function openPage() {
  page = await browser.newPage({ viewport: { width: 1040, height: 700 } });
  page.setDefaultTimeout(100_000);
  page.on('pageerror', (error) => oddities.push(error.message));
  page.on('console', (message) => oddities.push(message.text()));
  page.on('request', (request) => {
    if (!request.url().startsWith(url) || request.method() !== 'GET') oddities.push(request.url());
  });
  await page.goto(url);
}

afterEach(async () => {
  await page?.close();
  expect(oddities.splice(0)).toEqual([]);
});

afterAll(async () => {
  await browser?.close();
  server?.kill();
});

const statusOf = (selector) => page.locator(`section${selector} [role=status]`).first().textContent();

test('a pair gets its figures and both plots', async () => {
  await openPage();
  const paths = [2, 1].map((mate) =>
    folder.write(`run_R${mate}_001.fastq.gz`, gzipSync(readsOf(30_000, mate), { level: 1 })),
  );
  await page.setInputFiles('#files', paths);
  expect(await statusOf('.good')).toBe('No fault in 30,000 pairs.');
  const { sum_len, N50 } = await sequenceStats(paths[1]);
  const cells = await page.locator('.results > table tbody tr').first().locator('td').allTextContents();
  expect(cells).toEqual(
    expect.arrayContaining(['run_R1_001.fastq.gz', sum_len.toLocaleString('en'), String(N50)]),
  );
  expect(await page.locator('.u-title').allTextContents()).toEqual(['Quality by position', 'Read lengths']);
});

test('a dropped file with a fault gets its line, and names stay text', async () => {
  await openPage();
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['@<img/src=x>\nACGT\n+\nII\n@b\nA\n+\nI\n'], '<b>bad.fq'));
    transfer.items.add(new File(['>a\nACGT\n'], '<i>good.fa'));
    return transfer;
  });
  await page.dispatchEvent('form', 'drop', { dataTransfer });
  expect(await statusOf('.bad')).toBe('<b>bad.fq:4: record 1 (<img/src=x>) has 4 bases but 2 quality values');
  expect(await statusOf('.good')).toBe('No fault in 1 record.');
  expect(await page.locator('.u-title').allTextContents()).toEqual(['Read lengths']);
  expect(await page.locator('main :is(b, i, img)').count()).toBe(0);
});

test('a long check shows progress and can be cancelled, and the next file is then checked', async () => {
  await openPage();
  const member = gzipSync('@a\nACGT\n+\nIIII\n'.repeat(1_000_000));
  const long = folder.write('long.fq.gz', Buffer.concat(new Array(200).fill(member)));
  await page.setInputFiles('#files', [long, folder.write('short.fq', readsOf(2, 0))]);
  await page.getByText(/Checking: \d+%/).waitFor();
  await page.getByRole('button', { name: 'Cancel' }).first().click();
  expect(await statusOf('.good')).toBe('No fault in 2 records.');
  expect(await statusOf('')).toBe('Cancelled');
});

test('mates are told by their names', () => {
  const names = ['b_2.fq', 'a_1_R1_001.fq.gz', 'b_1.fq', 'a_1_R2_001.fq.gz', 'c_1.fq', 'd11.fq', 'd12.fq'];
  const groups = groupMates(names.map((name) => ({ name }))).map((files) =>
    files.map(({ name }) => name).join(' '),
  );
  expect(groups).toEqual([
    'a_1_R1_001.fq.gz a_1_R2_001.fq.gz',
    'b_1.fq b_2.fq',
    'c_1.fq',
    'd11.fq',
    'd12.fq',
  ]);
});

test('a position has the mean of the reads that reach it', () => {
  const profile = new Profile(33);
  for (const read of new FastqParser(Buffer.from('@a\nAAA\n+\nI5!\n@b\nA\n+\n5\n@c\n\n+\n\n')).views())
    profile.add(read);
  expect(profile.finish()).toEqual({
    qualities: [30, 20, 0],
    lengths: [
      [3, 1],
      [1, 1],
      [0, 1],
    ],
  });
});

const REAL = '/usr/share/doc/seqkit-examples/tests/';

test.skipIf(!existsSync(REAL))('real files are checked (needs seqkit-examples)', async () => {
  await openPage();
  const cut = folder.write('download.fq.gz', readFileSync(`${REAL}Illimina1.8.fq.gz`).subarray(0, 300_000));
  await page.setInputFiles('#files', [`${REAL}reads_1.fq.gz`, `${REAL}reads_2.fq.gz`, cut]);
  expect(await statusOf('.good')).toBe('No fault in 2,500 pairs.');
  expect(await statusOf('.bad')).toMatch(/^download\.fq\.gz:\d+: /);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });
});
