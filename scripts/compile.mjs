// `npm run compile`: the library, the command line and the types, into dist/.
import { bundle } from './support/bundle.mjs';
import { declareTypes } from './support/declarations.mjs';
import { main } from './support/project.mjs';

await main(async () => {
  await bundle();
  declareTypes();
});
