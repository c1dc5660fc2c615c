import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, vi } from 'vitest';
import { temporaryFolder } from '../support/inputs.js';
import { LIBRARY } from '../support/processes.js';

/** A new folder for each test, and ways to look into it. */
export function caseFolder() {
  const { root } = temporaryFolder();
  const place = {
    root,
    folder: '',
    path: (name) => join(place.folder, name),
    names: () => fs.readdirSync(place.folder).sort(),
    text: (name) => fs.readFileSync(place.path(name), 'utf8'),
    put(name, content) {
      fs.writeFileSync(place.path(name), content);
      return place.path(name);
    },
    /**
     * Runs a module that has `seqlane` and `fs` in the folder, under the command `under`, and gives the JSON that it
     * printed. One that hangs is killed.
     */
    run(source, { backend, under = [], flags = [] }) {
      const prelude = `import fs from 'node:fs'; import * as seqlane from ${JSON.stringify(LIBRARY)};
        const print = (value) => console.log(JSON.stringify(value));`;
      const [command, ...rest] = [
        ...under,
        process.execPath,
        ...flags,
        '--input-type=module',
        '-e',
        prelude + source,
      ];
      const { status, signal, stdout, stderr } = spawnSync(command, rest, {
        cwd: place.folder,
        env: { ...process.env, SEQLANE_BACKEND: backend, SEQLANE_SIMD: '' },
        encoding: 'utf8',
        timeout: 100_000,
        killSignal: 'SIGKILL',
      });
      if (status !== 0) throw new Error(`the program ended with ${status ?? signal}: ${stderr}`);
      return stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
    },
  };
  beforeEach(() => {
    place.folder = fs.realpathSync(fs.mkdtempSync(join(root, 'case-')));
  });
  afterEach(() => vi.restoreAllMocks());
  return place;
}

export function works(command, ...rest) {
  return spawnSync(command, rest, { stdio: 'ignore' }).status === 0;
}

/** A command that runs the shell line `setUp` and then its arguments, where mounts are private. Skips if it can't. */
export function withMounts(skip, setUp) {
  const flag = process.getuid?.() === 0 ? '-m' : '-rm';
  if (!works('unshare', flag, 'true')) skip('this user may not make a mount namespace');
  return ['unshare', flag, 'sh', '-c', `${setUp} && exec "$@"`, 'sh'];
}

/** Makes `fs[name]` fail with `code` whenever `isHit` says so of its arguments. */
export function failing(name, code, isHit = () => true) {
  const real = fs[name];
  return vi.spyOn(fs, name).mockImplementation((...given) => {
    if (!isHit(...given)) return real(...given);
    const syscall = name.replace('Sync', '');
    throw Object.assign(new Error(`${code}: refused, ${syscall}`), { code, syscall });
  });
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('nothing was thrown');
}
