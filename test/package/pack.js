import { mkdtempSync, readdirSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm } from '../../scripts/support/project.mjs';

/** vitest's global set-up: packs once, into a folder outside the checkout that the tests then work in. */
export function setup({ provide }) {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'seqlane package ')));
  npm(['pack', '--pack-destination', scratch]);
  provide('tarball', join(scratch, readdirSync(scratch)[0]));
  provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
