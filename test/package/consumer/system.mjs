// Checks what differs between operating systems: paths, replacing a file, standard input and output, and named
// pipes. It needs only the installed package, so that it also runs under wine and on the workflow's runners.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { gunzipSync, gzipSync } from 'node:zlib';
import {
  backendInfo,
  FastqParser,
  FastqWriter,
  generateSyntheticFastqBuffer,
  PairedWriter,
  SplitWriter,
} from 'seqlane';

const isWindows = process.platform === 'win32';
const CLI = fileURLToPath(new URL('node_modules/seqlane/dist/cli.js', import.meta.url));
const COUNT = 2000;
// Larger than a pipe's buffer. Compressed, it holds the bytes that Windows' text mode would change.
const READS = Buffer.from(
  generateSyntheticFastqBuffer({ numReads: COUNT, minLength: 150, maxLength: 150, seed: 2 }),
);

function write(output, bytes = READS, options = {}) {
  const writer = new FastqWriter(output, options);
  for (const read of new FastqParser(bytes).views()) writer.write(read);
  writer.close();
}

async function expectReads(input) {
  assert.equal([...new FastqParser(input)].length, COUNT);
  let count = 0;
  for await (const _ of new FastqParser(input)) count++;
  assert.equal(count, COUNT);
}

/** The arguments of a process that counts the reads in the file that `input` evaluates to. */
function counter(input, loop) {
  const body = `let n = 0; ${loop} (const _ of new FastqParser(${input})) n++; console.log(String(n));`;
  fs.writeFileSync('count.mjs', `import { FastqParser, FileReader } from 'seqlane'; ${body}`);
  return ['count.mjs'];
}

function output(args, options) {
  const result = spawnSync(process.execPath, args, { maxBuffer: 2 ** 26, timeout: 120_000, ...options });
  assert.equal(result.status, 0, `${args.join(' ')}: ${result.stderr}`);
  return result.stdout;
}

/** Makes a named pipe that gives the reads once. Returns its path and a function that cleans up. */
async function servePipe() {
  if (isWindows) {
    const path = String.raw`\\.\pipe\seqlane-${process.pid}-${Date.now()}`;
    const server = createServer((socket) => {
      server.close();
      socket.on('error', () => {}).end(READS);
    });
    await once(server.listen(path), 'listening');
    return [path, () => server.close()];
  }
  fs.writeFileSync('piped.fq', READS);
  fs.rmSync('pipe', { force: true });
  assert.equal(spawnSync('mkfifo', ['pipe']).status, 0);
  // The writer comes late, as no writer yet must not be taken for the end.
  const writer = spawn('sh', ['-c', 'sleep 0.5; cat piped.fq > pipe'], { stdio: 'ignore' });
  return ['pipe', () => writer.kill()];
}

const CHECKS = {
  async 'paths with spaces and other scripts, relative, absolute and as URLs'() {
    fs.mkdirSync('Probe 1 (größe) 样本');
    const path = join('Probe 1 (größe) 样本', 'reads #1 100%.fq.gz');
    for (const spelling of [path, resolve(path), pathToFileURL(path), path.replaceAll('\\', '/')]) {
      write(spelling);
      assert.deepEqual(gunzipSync(fs.readFileSync(path)), READS);
      await expectReads(spelling);
      fs.rmSync(path);
    }
  },

  async 'a path of over 260 characters'() {
    const folder = resolve(...Array(4).fill('d'.repeat(70)));
    fs.mkdirSync(folder, { recursive: true });
    write(join(folder, 'reads.fq'));
    await expectReads(join(folder, 'reads.fq'));
  },

  'a missing file or folder is named'() {
    assert.throws(() => [...new FastqParser('absent.fq')], /absent\.fq/);
    assert.throws(() => write(join('absent', 'reads.fq')), /absent.reads\.fq/);
  },

  'a file is replaced on close, and kept on abort'() {
    fs.mkdirSync('replaced');
    const path = join('replaced', 'reads.fq');
    fs.writeFileSync(path, 'old');
    const writer = new FastqWriter(path);
    for (const read of new FastqParser(READS).views()) writer.write(read);
    assert.equal(fs.readFileSync(path, 'utf8'), 'old');
    writer.abort();
    assert.equal(fs.readFileSync(path, 'utf8'), 'old');
    write(path);
    assert.deepEqual(fs.readFileSync(path), READS);
    assert.deepEqual(fs.readdirSync('replaced'), ['reads.fq']);
  },

  'a file is replaced by a shorter one, and appended to'() {
    fs.writeFileSync('grown.fq', Buffer.concat([READS, READS, READS]));
    write('grown.fq');
    write('grown.fq', READS, { append: true });
    assert.ok(fs.readFileSync('grown.fq').equals(Buffer.concat([READS, READS])));
  },

  'a pair replaces its two files'() {
    const paths = ['first.fq', 'second.fq'];
    for (const path of paths) fs.writeFileSync(path, 'old');
    const writer = new PairedWriter(paths);
    for (const read of new FastqParser(READS)) writer.write([read, read]);
    writer.close();
    for (const path of paths) assert.ok(fs.readFileSync(path).equals(READS));
  },

  'reads are split into 200 files, and none is lost where names differ only in case'() {
    fs.mkdirSync('split');
    const keys = ['a', 'A', ...Array.from({ length: 198 }, (_, index) => String(index))];
    const writer = new SplitWriter((key) => join('split', `${key}.fq`));
    let count = 0;
    for (const read of new FastqParser(READS).views()) writer.write(keys[count++ % keys.length], read);
    writer.close();
    const sizes = fs.readdirSync('split').map((name) => fs.statSync(join('split', name)).size);
    assert.ok(sizes.length === 199 || sizes.length === 200);
    assert.equal(
      sizes.reduce((sum, size) => sum + size),
      READS.length,
    );
  },

  async 'with the addon, a terminated worker leaves no temporary file'() {
    if (backendInfo().name !== 'native') return;
    fs.mkdirSync('terminated');
    const program = `import { parentPort } from 'node:worker_threads'; import { FastqWriter } from 'seqlane';
      globalThis.writer = new FastqWriter('terminated/reads.fq');
      parentPort.on('message', () => {}).postMessage('open');`;
    fs.writeFileSync('worker.mjs', program);
    const worker = new Worker(resolve('worker.mjs'));
    await once(worker, 'message');
    assert.equal(fs.readdirSync('terminated').length, 1);
    await worker.terminate();
    assert.deepEqual(fs.readdirSync('terminated'), []);
  },

  'a file is replaced by what was read from it'() {
    // Large enough for a thread to read ahead, which must have let the file go.
    const large = Buffer.concat(Array(40).fill(READS));
    fs.writeFileSync('own.fq', large);
    write('own.fq', 'own.fq');
    assert.ok(fs.readFileSync('own.fq').equals(large));
  },

  'the null device takes output'() {
    write(isWindows ? String.raw`\\.\nul` : '/dev/null');
  },

  'standard input is a pipe or a file'() {
    fs.writeFileSync('input.fq.gz', gzipSync(READS));
    for (const loop of ['for', 'for await']) {
      assert.equal(Number(output(counter('new FileReader(0)', loop), { input: gzipSync(READS) })), COUNT);
      const file = fs.openSync('input.fq.gz');
      assert.equal(
        Number(output(counter('new FileReader(0)', loop), { stdio: [file, 'pipe', 'pipe'] })),
        COUNT,
      );
      fs.closeSync(file);
    }
  },

  'standard output is a pipe or a file'() {
    const convert = [CLI, 'convert', '--to', 'fastq', '-'];
    assert.deepEqual(output(convert, { input: gzipSync(READS) }), READS);
    const file = fs.openSync('output.fq', 'w');
    output(convert, { input: READS, stdio: ['pipe', file, 'pipe'] });
    fs.closeSync(file);
    assert.deepEqual(fs.readFileSync('output.fq'), READS);
  },

  async 'the command line ends quietly when its reader goes away'() {
    const child = spawn(process.execPath, [CLI, 'generate', '--size', '100MiB']);
    child.stdout.once('data', () => child.stdout.destroy());
    const [messages, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    assert.deepEqual({ status, messages: messages.join('') }, { status: 0, messages: '' });
  },

  async 'a named pipe is read to its end'() {
    for (const loop of ['for', 'for await']) {
      const [path, cleanUp] = await servePipe();
      const child = spawn(process.execPath, counter(JSON.stringify(path), loop), { timeout: 120_000 });
      const printed = await Promise.all([child.stdout.toArray(), child.stderr.toArray()]);
      cleanUp();
      assert.equal(printed.flat().join(''), `${COUNT}\n`);
    }
  },
};

process.chdir(fs.mkdtempSync('system-'));
for (const [name, check] of Object.entries(CHECKS)) {
  try {
    await check();
  } catch (error) {
    console.error(`failed: ${name}\n${error.stack.slice(0, 2000)}`);
    process.exitCode = 1;
  }
}
console.log(JSON.stringify(backendInfo()));
