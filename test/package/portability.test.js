import { join } from 'node:path';
import { expect, test } from 'vitest';
import { portabilityFaults } from '../../scripts/native/portability.mjs';
import { run } from '../../scripts/support/project.mjs';
import { emptyFolder } from './support.js';

test('the check of prebuilds names each kind of fault', () => {
  const path = join(emptyFolder(), 'bad.node');
  const input = `#include <condition_variable>
    extern "C" void stray(std::condition_variable& c, std::unique_lock<std::mutex>& l, pthread_t t) {
      c.wait(l);
      pthread_detach(t);
    }`;
  const linking = ['-Wl,-z,execstack', '-Wl,--no-as-needed', '-lresolv'];
  run('g++', ['-shared', '-fPIC', '-x', 'c++', '-', '-o', path, ...linking], { input });
  expect(portabilityFaults(path)).toEqual(
    expect.arrayContaining([
      'needs the library libresolv.so.2',
      'needs GLIBC_2.34, for pthread_detach',
      expect.stringMatching(/^needs GLIBCXX_3\.4\.30, for .*condition_variable/),
      'exports stray',
      'does not export napi_register_module_v1',
      'needs an executable stack',
    ]),
  );
});
