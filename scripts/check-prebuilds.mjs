// `npm run check:prebuilds [-- FILE...]`: what each prebuild needs and exports. It uses binutils and llvm.
import { requirePortable } from './native/portability.mjs';
import { listPrebuilds } from './native/prebuilds.mjs';
import { main, say } from './support/project.mjs';

await main(() => {
  const given = process.argv.slice(2);
  const files = given.length > 0 ? given : listPrebuilds();
  if (files.length === 0) throw new Error('there is no prebuild to check: run `npm run prebuild`');
  for (const file of files) {
    requirePortable(file);
    say(`${file} is portable`);
  }
});
