// The loader, in copies of the package whose addons are missing, broken or in another place.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { ADDON } from '../../scripts/native/addon.mjs';
import { prebuildPath } from '../../scripts/native/prebuilds.mjs';
import { inRoot, readJson, root } from '../../scripts/support/project.mjs';

const [BUILT, PREBUILT] = [ADDON, prebuildPath(process.arch)].map((path) => relative(root, path));
const working = [BUILT, PREBUILT].map((path) => inRoot(path)).find((path) => existsSync(path));

const PROGRAM = `
  const { backendInfo, FastaParser } = require('seqlane');
  try {
    const [{ sequence }] = new FastaParser(Buffer.from('>a\\nAC\\nGT\\n'));
    console.log(JSON.stringify({ ...backendInfo(), sequence }));
  } catch ({ code, message }) {
    console.log(JSON.stringify({ code, message }));
  }`;

let project;
const inPackage = (path) => join(project, 'node_modules/seqlane', path);

beforeEach(() => {
  project = mkdtempSync(join(tmpdir(), 'seqlane loader #'));
  for (const path of ['package.json', 'dist/index.js', 'dist/index.cjs'])
    cpSync(inRoot(path), inPackage(path));
});
afterEach(() => rmSync(project, { recursive: true }));

function plantBroken(path) {
  mkdirSync(dirname(inPackage(path)), { recursive: true });
  writeFileSync(inPackage(path), 'not a library\n'.repeat(100));
}

function load(settings = {}, program = PROGRAM) {
  const env = { ...process.env, SEQLANE_BACKEND: '', SEQLANE_SIMD: '', ...settings };
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', program], {
    cwd: project,
    env,
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

const fallback = (reason) => ({ name: 'fallback', sequence: 'ACGT', reason: expect.stringMatching(reason) });
const refusal = (message) => ({ code: 'BACKEND_UNAVAILABLE', message: expect.stringMatching(message) });

test('with no addon, the reason names the platform and the command that builds one', () => {
  const target = `${process.platform}-${process.arch}`;
  expect(load()).toMatchObject(fallback(`^there is no prebuilt addon for ${target}.*compile:native$`));
});

test("an addon that fails to load is named, with the system's words", () => {
  plantBroken(PREBUILT);
  expect(load()).toMatchObject(fallback(/seqlane[.a-z]*\.node failed to load: \S+.*compile:native$/));
});

test.each([
  [{ SEQLANE_BACKEND: 'native' }, /SEQLANE_BACKEND=native can't be had: there is no prebuilt addon/],
  [{ SEQLANE_SIMD: 'scalar' }, /SEQLANE_SIMD=scalar needs the native back end/],
  [{ SEQLANE_BACKEND: 'fast' }, /must be native or fallback, not fast/],
])('%o is refused where it cannot be had', (settings, message) => {
  expect(load(settings)).toEqual(refusal(message));
});

describe.runIf(working)('with an addon', () => {
  const native = { name: 'native', sequence: 'ACGT', reason: null };

  test.each([
    [BUILT, PREBUILT],
    [PREBUILT, BUILT],
  ])('%s is loaded though %s is broken', (good, bad) => {
    cpSync(working, inPackage(good));
    plantBroken(bad);
    expect(load()).toMatchObject(native);
  });

  test('the environment chooses the back end and the layer', () => {
    cpSync(working, inPackage(PREBUILT));
    expect(load({ SEQLANE_BACKEND: 'fallback' })).toMatchObject(fallback(/SEQLANE_BACKEND=fallback/));
    expect(load({ SEQLANE_SIMD: 'scalar' })).toMatchObject({ ...native, simd: 'scalar' });
    expect(load({ SEQLANE_SIMD: 'mmx' })).toEqual(refusal(/this machine runs .*scalar/));
  });

  test("another version's addon is left alone", () => {
    cpSync(working, inPackage(PREBUILT));
    const manifest = { ...readJson(inRoot('package.json')), version: '99.0.0' };
    writeFileSync(inPackage('package.json'), JSON.stringify(manifest));
    expect(load()).toMatchObject(fallback(/is version 99\.0\.0/));
  });

  test('importing loads neither the addon nor another package', () => {
    cpSync(working, inPackage(PREBUILT));
    const loaded = load({}, "require('seqlane'); console.log(JSON.stringify(Object.keys(require.cache)))");
    expect(loaded.filter((path) => !/dist.index\.c?js$/.test(path))).toEqual([]);
  });
});
