// `npm run test:native [-- SUITE...]`: the C++ core's own tests. The suites are plain, arm64, threads and fuzz.
import { jobs } from './native/make.mjs';
import { buildSuite } from './native/suites.mjs';
import { main, run } from './support/project.mjs';

await main(() => {
  const names = process.argv.slice(2);
  for (const name of names.length > 0 ? names : ['plain']) {
    const flags = ['--output-on-failure', '--no-tests=error', '--timeout', 600, '--parallel', jobs];
    run('ctest', flags, { cwd: buildSuite(name), stdio: 'inherit' });
  }
});
