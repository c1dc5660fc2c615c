import { rmSync, writeFileSync } from 'node:fs';
import { inRoot, run } from './project.mjs';

/** Writes the types into dist/. They are marked as CommonJS, which both kinds of module may import. */
export function declareTypes() {
  rmSync(inRoot('dist/types'), { recursive: true, force: true });
  const compiler = inRoot('node_modules/typescript/bin/tsc');
  run(process.execPath, [compiler, '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types']);
  rmSync(inRoot('dist/types/cli'), { recursive: true, force: true });
  writeFileSync(inRoot('dist/types/package.json'), '{ "type": "commonjs" }\n');
  const entry = `/// <reference lib="esnext.disposable" />\nexport * from './types/index.js';\n`;
  for (const name of ['index.d.ts', 'index.d.cts']) writeFileSync(inRoot('dist', name), entry);
}
