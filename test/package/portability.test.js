import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { portabilityFaults } from '../../scripts/native/portability.mjs';
import { prebuildPath } from '../../scripts/native/prebuilds.mjs';
import { run } from '../../scripts/support/project.mjs';
import { emptyFolder } from './support.js';

test('the check of prebuilds names each kind of fault', () => {
  const path = join(emptyFolder(), 'bad.node');
  const input = `#include <condition_variable>
    extern "C" int uv_get_osfhandle(int);
    extern "C" void stray(std::condition_variable& c, std::unique_lock<std::mutex>& l, pthread_t t) {
      c.wait(l);
      pthread_detach(t);
      uv_get_osfhandle(0);
    }`;
  const linking = ['-Wl,-z,execstack', '-Wl,--no-as-needed', '-lresolv'];
  run('g++', ['-shared', '-fPIC', '-x', 'c++', '-', '-o', path, ...linking], { input });
  expect(portabilityFaults(path)).toEqual(
    expect.arrayContaining([
      'needs the library libresolv.so.2',
      'needs GLIBC_2.34, for pthread_detach',
      expect.stringMatching(/^needs GLIBCXX_3\.4\.30, for .*condition_variable/),
      'exports stray',
      'imports uv_get_osfhandle from the host',
      'does not export napi_register_module_v1',
      'needs an executable stack',
    ]),
  );
});

const forMac = prebuildPath({ platform: 'darwin', arch: 'arm64' });

test.runIf(existsSync(forMac))('it finds a changed macOS prebuild, and one in the wrong folder', () => {
  const folder = join(emptyFolder(), 'prebuilds/darwin-x64');
  mkdirSync(folder, { recursive: true });
  const bytes = readFileSync(forMac);
  bytes[100_000] ^= 1;
  writeFileSync(join(folder, 'seqlane.node'), bytes);
  expect(portabilityFaults(forMac)).toEqual([]);
  expect(portabilityFaults(join(folder, 'seqlane.node'))).toEqual([
    'is for darwin-arm64',
    'differs from its signature',
  ]);
});
