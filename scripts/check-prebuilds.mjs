// `npm run check:prebuilds [-- FILE...]`: the Linux prebuilds' libraries, symbol versions and exports.
import { requirePortable } from './native/portability.mjs';
import { listPrebuilds } from './native/prebuilds.mjs';
import { main, say } from './support/project.mjs';

await main(() => {
  const given = process.argv.slice(2);
  const files =
    given.length > 0 ? given : listPrebuilds().filter((path) => /\.(glibc|musl)\.node$/.test(path));
  if (files.length === 0) throw new Error('there is no Linux prebuild to check: run `npm run prebuild`');
  for (const file of files) {
    requirePortable(file);
    say(`${file} is portable`);
  }
});
