import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { FileSink } from '../../lib/node/output/file-sink.js';
import { temporaryFolder } from '../support/inputs.js';

const { root } = temporaryFolder();
let folder;
let path;
beforeEach(() => {
  folder = fs.mkdtempSync(join(root, 'case-'));
  path = join(folder, 'out');
});
afterEach(() => vi.restoreAllMocks());

const text = (file) => fs.readFileSync(file, 'utf8');

function writeAll(output, content) {
  const sink = new FileSink(output);
  sink.write(Buffer.from(content));
  sink.close();
}

describe('FileSink', () => {
  it('keeps the old file until it is closed', () => {
    fs.writeFileSync(path, 'old');
    const sink = new FileSink(pathToFileURL(path));
    sink.write(Buffer.from('new'));
    expect(text(path)).toBe('old');
    sink.close();
    sink.close();
    sink.abort();
    expect(text(path)).toBe('new');
    expect(fs.readdirSync(folder)).toEqual(['out']);
  });

  it('leaves nothing when aborted, and cannot be completed afterwards', () => {
    const listeners = process.listenerCount('exit');
    const sink = new FileSink(path);
    sink.write(Buffer.from('new'));
    sink.abort();
    expect(() => sink.close()).toThrow(TypeError);
    expect(fs.readdirSync(folder)).toEqual([]);
    expect(process.listenerCount('exit')).toBe(listeners);
  });

  it('takes the longest name that the file system does', () => {
    writeAll(join(folder, 'é'.repeat(127)), 'new');
    expect(fs.readdirSync(folder)).toEqual(['é'.repeat(127)]);
  });

  it('names the path that was given in an error', () => {
    const missing = join(folder, 'missing', 'out');
    expect(() => new FileSink(missing)).toThrow(`ENOENT: no such file or directory, write '${missing}'`);
    expect(() => new FileSink(folder)).toThrow(/EISDIR|EPERM/);
    expect(() => new FileSink(`${path}/`)).toThrow(/EISDIR|ENOENT/);
  });

  it('goes on after short writes, EAGAIN and EINTR', () => {
    const { writeSync } = fs;
    let calls = 0;
    vi.spyOn(fs, 'writeSync').mockImplementation((descriptor, bytes, at, length) => {
      const code = [undefined, 'EAGAIN', 'EINTR'][calls++ % 3];
      if (code) throw Object.assign(new Error(code), { code });
      return writeSync(descriptor, bytes, at, Math.min(length, 2));
    });
    writeAll(path, 'several bytes');
    expect(text(path)).toBe('several bytes');
    expect(calls).toBe(19);
  });

  it('keeps the old file when the disk is full', () => {
    fs.writeFileSync(path, 'old');
    vi.spyOn(fs, 'writeSync').mockImplementation(() => {
      throw Object.assign(new Error('ENOSPC: no space left, write'), { code: 'ENOSPC', syscall: 'write' });
    });
    expect(() => writeAll(path, 'new')).toThrow(`ENOSPC: no space left, write '${path}'`);
    expect(text(path)).toBe('old');
    expect(fs.readdirSync(folder)).toEqual(['out']);
  });
});

describe.skipIf(process.platform === 'win32')('FileSink on POSIX', () => {
  it('keeps the mode of the file that it replaces', () => {
    fs.writeFileSync(path, 'old');
    fs.chmodSync(path, 0o664);
    writeAll(path, 'new');
    expect(fs.statSync(path).mode & 0o777).toBe(0o664);
  });

  it.skipIf(process.getuid?.() === 0)('refuses a write-protected file', () => {
    fs.writeFileSync(path, 'old', { mode: 0o444 });
    expect(() => new FileSink(path)).toThrow('EACCES');
  });

  it('follows links, also to a file that is not there yet', () => {
    fs.symlinkSync('second', path);
    fs.symlinkSync(join(folder, 'real'), join(folder, 'second'));
    for (const content of ['made', 'replaced']) {
      writeAll(path, content);
      expect(text(join(folder, 'real'))).toBe(content);
      expect(fs.readlinkSync(path)).toBe('second');
    }
  });

  it('refuses a loop of links', () => {
    fs.symlinkSync('out', path);
    expect(() => new FileSink(path)).toThrow('ELOOP');
  });

  it('appends to a descriptor, by number or by name, and leaves it open', () => {
    fs.writeFileSync(path, 'a');
    const descriptor = fs.openSync(path, 'a');
    writeAll(descriptor, 'b');
    writeAll(`/dev/fd/${descriptor}`, 'c');
    fs.closeSync(descriptor);
    expect(text(path)).toBe('abc');
  });

  it('writes into a named pipe, and through a full one that does not block', async () => {
    execFileSync('mkfifo', [path]);
    const content = 'ACGT'.repeat(200_000);
    const descriptor = fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_NONBLOCK);
    const copy = spawn('sh', ['-c', 'cat out > copy'], { cwd: folder });
    writeAll(descriptor, content);
    writeAll(path, 'end');
    fs.closeSync(descriptor);
    await once(copy, 'exit');
    expect(text(join(folder, 'copy')) === `${content}end`).toBe(true);
    expect(fs.statSync(path).isFIFO()).toBe(true);
  });
});
