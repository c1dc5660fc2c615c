// What contenders may need. Each gives the start of its command line, or nothing if it isn't installed.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { crc32 } from 'node:zlib';
import { inRoot, run, succeeds } from '../../scripts/support/project.mjs';
import { CHROMIUM } from '../jobs/chromium.mjs';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const program = (name, probe) => () => succeeds(name, [probe]) && [name];
const library = (name) => () =>
  succeeds(process.execPath, ['-e', `require.resolve('${name}')`], { cwd: inRoot() }) && [];
const SEQLANE = [process.execPath, inRoot('dist/cli.js')];

function kseq(store) {
  const compiler = process.env.CC ?? 'cc';
  if (!succeeds(compiler, ['-E', '-'], { input: '#include <htslib/kseq.h>' })) return false;
  const source = here('kseq_count.c');
  const name = `kseq-${crc32(readFileSync(source)).toString(16)}`;
  return [store.once(name, (path) => run(compiler, ['-O3', '-march=native', source, '-o', path]))];
}

function dnaio() {
  const python = ['python3', '/usr/bin/python3'].find((name) => succeeds(name, ['-c', 'import dnaio']));
  return python && [python, here('dnaio_count.py')];
}

const TOOLS = {
  seqlane: () => SEQLANE,
  AVX2: () =>
    succeeds(SEQLANE[0], [SEQLANE[1], 'info'], { env: { ...process.env, SEQLANE_SIMD: 'avx2' } }) && [],
  'kseq.h': kseq,
  dnaio,
  seqkit: program('seqkit', 'version'),
  seqtk: () => succeeds('seqtk', ['seq', '-'], { input: '' }) && ['seqtk'],
  cutadapt: program('cutadapt', '--version'),
  fastp: program('fastp', '--version'),
  gzip: program('gzip', '--version'),
  pigz: program('pigz', '--version'),
  bgzip: program('bgzip', '--version'),
  bzip2: program('bzip2', '--help'),
  xz: program('xz', '--version'),
  Chromium: () => CHROMIUM && [],
  mkfifo: program('mkfifo', '--version'),
  igzip: program('igzip', '--version'),
  zstd: program('zstd', '--version'),
  udsv: library('udsv'),
  '@gmod/gff': library('@gmod/gff'),
  'GNU time': () => succeeds('time', ['-f', '%M', 'true']) && ['time', '-f', '%M'],
};

/** What makes a program name its version. seqtk does so in its usage. */
const VERSION_ARGUMENTS = { seqtk: [], seqkit: ['version'] };

/** The version of an installed program. */
export function versionOf(name) {
  const { stdout, stderr } = spawnSync(name, VERSION_ARGUMENTS[name] ?? ['--version'], { encoding: 'utf8' });
  return /\d+\.\d[\w.-]*/.exec(`${stdout} ${stderr}`)?.[0] ?? 'of unknown version';
}

const found = new Map();

/** The words that start `name`, or a falsy value. */
export function findTool(name, store) {
  if (!found.has(name)) found.set(name, TOOLS[name](store));
  return found.get(name);
}
