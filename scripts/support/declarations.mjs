import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { inRoot, run } from './project.mjs';

// A user's compiler would check `implements` clauses, and each engine's view, again under its own flags, and
// `exactOptionalPropertyTypes` lets no getter stand for an optional property. They add nothing to a public type.
function dropInnerChecks() {
  for (const name of readdirSync(inRoot('dist/types'), { recursive: true })) {
    if (!name.endsWith('.d.ts')) continue;
    const path = inRoot('dist/types', name);
    writeFileSync(
      path,
      readFileSync(path, 'utf8')
        .replace(/^(export declare .*) implements .* \{$/gm, '$1 {')
        .replace(/^( +readonly view): \w*RowView;$/gm, '$1: never;'),
    );
  }
}

/** Writes the types into dist/. They are marked as CommonJS, which both kinds of module may import. */
export function declareTypes() {
  rmSync(inRoot('dist/types'), { recursive: true, force: true });
  const compiler = inRoot('node_modules/typescript/bin/tsc');
  run(process.execPath, [compiler, '--declaration', '--emitDeclarationOnly', '--outDir', 'dist/types']);
  // No public type leads into these.
  for (const name of ['cli', 'node', 'browser', 'browser.d.ts', 'listed-options.d.ts'])
    rmSync(inRoot('dist/types', name), { recursive: true, force: true });
  dropInnerChecks();
  writeFileSync(inRoot('dist/types/package.json'), '{ "type": "commonjs" }\n');
  const entry = `/// <reference lib="esnext.disposable" />\nexport * from './types/index.js';\n`;
  for (const name of ['index.d.ts', 'index.d.cts']) writeFileSync(inRoot('dist', name), entry);
}
