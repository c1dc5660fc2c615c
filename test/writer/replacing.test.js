import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { Worker } from 'node:worker_threads';
import { beforeEach, expect, it } from 'vitest';
import { FastaWriter, PairedWriter } from '../../lib/index.js';
import { describeBackends } from '../support/backends.js';
import { LIBRARY } from '../support/processes.js';
import { caseFolder, failing, thrownBy, withMounts, works } from './places.js';

const place = caseFolder();
const RECORD = { id: 'new', sequence: 'ACGT' };
const NEW = '>new\nACGT\n';
const WRITE = `const writer = new seqlane.FastaWriter('out'); writer.write(${JSON.stringify(RECORD)}); writer.close();`;
let path;
beforeEach(() => {
  path = place.put('out', 'the old content, which is longer');
});

function replace(beforeClose = () => {}) {
  const writer = new FastaWriter(path);
  writer.write(RECORD);
  beforeClose();
  writer.close();
}

function expectReplaced() {
  expect(place.text('out')).toBe(NEW);
  expect(place.names()).toEqual(['out']);
}

const accessOf = (file) => execFileSync('getfacl', ['-np', file], { encoding: 'utf8' });

function setAccess(skip, ...rest) {
  if (!works('setfacl', ...rest)) skip('setfacl is missing, or this file system has no ACLs');
}

/** Loads the addon as root, and goes on as a user of no account. */
function asOtherUser(skip, groups = []) {
  if (process.getuid?.() !== 0) skip('only root can act as another user');
  fs.chmodSync(place.root, 0o755);
  return `seqlane.backendInfo(); process.setgroups(${JSON.stringify(groups)}); process.setgid(4001); process.setuid(4001);`;
}

describeBackends('access to a replaced file', (backend) => {
  it.for(['u:4002:rw,g::-', 'u:4002:-'])('keeps the ACL %s', (entries, { skip }) => {
    fs.chmodSync(path, 0o644);
    setAccess(skip, '-m', entries, path);
    const before = accessOf(path);
    replace();
    expect(accessOf(path)).toBe(before);
    expectReplaced();
  });

  it("does not take on its folder's default ACL, even while it is written", ({ skip }) => {
    fs.chmodSync(path, 0o660);
    setAccess(skip, '-d', '-m', 'u:4002:rw', place.folder);
    const before = accessOf(path);
    replace(() => expect(fs.statSync(place.path(place.names()[0])).mode & 0o077).toBe(0));
    expect(accessOf(path)).toBe(before);
    expectReplaced();
  });

  it.skipIf(process.platform === 'win32')(
    'is what it was at the end, and a file without an ACL is renamed',
    () => {
      fs.linkSync(path, place.path('link'));
      replace(() => fs.chmodSync(path, 0o640));
      expect(fs.statSync(path).mode & 0o777).toBe(0o640);
      expect(place.text('link')).toContain('old');
    },
  );

  it.for([
    ['a group that the user is not in', 4001, 4003, 0o660, 0o777, []],
    ['a group that is shut out', 4001, 4003, 0o604, 0o777, []],
    ['another owner', 4002, 4003, 0o660, 0o777, [4003]],
    ['another owner in a sticky folder', 4002, 4002, 0o666, 0o1777, []],
  ])('keeps %s', ([, uid, gid, mode, folderMode, groups], { skip }) => {
    const becomeUser = asOtherUser(skip, groups);
    fs.chownSync(path, uid, gid);
    fs.chmodSync(path, mode);
    fs.chmodSync(place.folder, folderMode);
    place.run(becomeUser + WRITE, { backend });
    expect(fs.statSync(path)).toMatchObject({ uid, gid, mode: fs.constants.S_IFREG | mode });
    expectReplaced();
  });
});

describeBackends('a file that is hard to replace', (backend) => {
  const tryOpening = `try { new seqlane.FastaWriter('out'); } catch (error) { print(error.code); }`;

  it("is refused at the start if it is another user's and may not be written", ({ skip }) => {
    const becomeUser = asOtherUser(skip);
    fs.chmodSync(path, 0o644);
    fs.chmodSync(place.folder, 0o1777);
    expect(place.run(becomeUser + tryOpening, { backend })).toEqual(['EACCES']);
    expect(place.names()).toEqual(['out']);
  });

  it('is written through a bind mount, or refused at the start if that is read-only', ({ skip }) => {
    place.put('real', '');
    place.run(WRITE, { backend, under: withMounts(skip, 'mount --bind real out') });
    expect(place.text('real')).toBe(NEW);
    const under = withMounts(skip, 'mount --bind -o ro real out');
    expect(place.run(tryOpening, { backend, under })).toEqual(['EROFS']);
    expect(place.names()).toEqual(['out', 'real']);
  });

  it('stays whole if its own disk is too small, and the finished output is kept', ({ skip }) => {
    const setUp =
      'mkdir disk && mount -t tmpfs -o size=16k none disk && echo old > disk/real && mount --bind disk/real out';
    const [code, kept, old] = place.run(
      `const writer = new seqlane.FastaWriter('out', { lineWidth: 0 });
       writer.write({ id: 'a', sequence: 'A'.repeat(200000) });
       try { writer.close(); } catch (error) { print(error.code); print(error.temporaryPath); }
       print(fs.readFileSync('out', 'utf8'));`,
      { backend, under: withMounts(skip, setUp) },
    );
    expect([code, old, fs.statSync(kept).size]).toEqual(['ENOSPC', 'old\n', 200_004]);
  });

  it('is kept and named in the error when nothing can be done', () => {
    const error = thrownBy(() =>
      replace(() => {
        fs.unlinkSync(path);
        fs.mkdirSync(path);
      }),
    );
    expect(error.message).toContain(
      `write '${path}'; the finished output is kept in '${error.temporaryPath}'`,
    );
    expect(fs.readFileSync(error.temporaryPath, 'utf8')).toBe(NEW);
  });

  it.skipIf(process.platform === 'win32')('gets its old content back if its mate fails', () => {
    const writer = new PairedWriter([path, place.path('mate')], { format: 'fasta' });
    writer.write([RECORD, RECORD]);
    failing('renameSync', 'EBUSY');
    expect(() => writer.close()).toThrow(`EBUSY: refused, write '${place.path('mate')}'`);
    expect(place.text('out')).toBe('the old content, which is longer');
    expect(place.names()).toEqual(['out']);
  });

  it.for(['cut', 'removed'])('is left alone if the temporary was %s meanwhile', (change) => {
    const writer = new FastaWriter(path);
    writer.write({ id: 'a', sequence: 'A'.repeat(300_000) });
    const temporary = place.path(place.names()[0]);
    if (change === 'cut') fs.truncateSync(temporary, 10);
    else fs.unlinkSync(temporary);
    expect(() => writer.close()).toThrow(/EIO|ENOENT/);
    expect(place.text('out')).toContain('old');
    expect(place.names()).toEqual(['out']);
  });
});

it("writes under Node's permission model, or fails at the start", () => {
  const model = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const allowing = (where) => ({
    backend: 'fallback',
    flags: [model, '--allow-fs-read=*', `--allow-fs-write=${where}`],
  });
  const opening = `try { new seqlane.FastaWriter('out'); } catch (error) { print(error.code); }`;
  expect(place.run(opening, allowing(path))).toEqual(['ERR_ACCESS_DENIED']);
  const more = `for (const append of [false, true]) {
    const pairs = new seqlane.PairedWriter(['out', 'mate'], { format: 'fasta', append });
    pairs.write([{ id: 'a', sequence: 'A' }, { id: 'b', sequence: 'C' }]);
    pairs.close();
  }`;
  place.run(`${WRITE} print(fs.readFileSync('out', 'utf8')); ${more}`, allowing(place.path('*')));
  expect([place.text('out'), place.text('mate')]).toEqual(['>a\nA\n>a\nA\n', '>b\nC\n>b\nC\n']);
  expect(place.names()).toEqual(['mate', 'out']);
});

describeBackends('a terminated worker', (backend) => {
  it('leaves what it closed, and no temporary', async () => {
    const worker = new Worker(
      `const { parentPort, workerData: { library, folder } } = require('node:worker_threads');
       import(library).then(({ FastaWriter, SplitWriter }) => {
         const writers = ['done', 'open'].map((name) => new SplitWriter((key) => folder + '/' + name + key, { format: 'fasta', lineWidth: 0 }));
         for (let index = 0; index < 6; index++) {
           for (const writer of writers) writer.write(index % 2, { id: 'r' + index, sequence: 'AC'[index % 2].repeat(100000) });
         }
         writers[0].close();
         new FastaWriter(folder + '/out').write({ id: 'a', sequence: 'A'.repeat(300000) });
         parentPort.postMessage('');
         for (;;) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
       });`,
      {
        eval: true,
        workerData: { library: LIBRARY, folder: place.folder },
        env: { SEQLANE_BACKEND: backend },
      },
    );
    await once(worker, 'message');
    await worker.terminate();
    expect(place.names()).toEqual(['done0', 'done1', 'out']);
    expect(
      place.text('done1') === [1, 3, 5].map((index) => `>r${index}\n${'C'.repeat(100_000)}\n`).join(''),
    ).toBe(true);
    expect(place.text('out')).toContain('old');
  });
});
