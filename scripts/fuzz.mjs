// `npm run fuzz [-- --seconds N TARGET...]`: libFuzzer with ASan and UBSan, on the named targets or on all.
// Corpora and crashing inputs stay in build-fuzz/, so a later run goes on from there.
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildSuite } from './native/suites.mjs';
import { main, run, say } from './support/project.mjs';

await main(() => {
  const options = { seconds: { type: 'string', default: '60' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (!/^[1-9]\d*$/.test(values.seconds)) throw new Error('--seconds needs a whole number above 0');
  const folder = buildSuite('fuzz');
  const targets = readdirSync(folder).flatMap((file) => /^fuzz_(\w+)$/.exec(file)?.[1] ?? []);
  const unknown = positionals.find((name) => !targets.includes(name));
  if (unknown) throw new Error(`${unknown} is not one of ${targets.join(', ')}`);
  if (targets.length === 0) throw new Error('no fuzz target was built');

  for (const name of positionals.length > 0 ? positionals : targets) {
    const corpus = join(folder, 'corpus', name);
    mkdirSync(corpus, { recursive: true });
    say(`fuzzing ${name} for ${values.seconds} s`);
    const limits = [`-max_total_time=${values.seconds}`, '-timeout=60', '-max_len=4096', '-len_control=20'];
    const reports = ['-verbosity=0', '-print_funcs=0', '-print_final_stats=1'];
    const crashes = `-artifact_prefix=${join(folder, name)}-`;
    run(join(folder, `fuzz_${name}`), [...limits, ...reports, crashes, corpus], { stdio: 'inherit' });
  }
});
