// Reads from a prebuild whether it will load on every system that it is meant for.
import { readFileSync } from 'node:fs';
import { examineElf } from './portability/elf.mjs';
import { examineMachO } from './portability/mach-o.mjs';
import { examinePe } from './portability/pe.mjs';

const FORMATS = [
  { platform: 'linux', magic: '\x7fELF', examine: examineElf },
  { platform: 'darwin', magic: '\xcf\xfa\xed\xfe', examine: examineMachO },
  { platform: 'win32', magic: 'MZ', examine: examinePe },
];

/** What is wrong with the addon at `path`, as a list of sentences. In prebuilds/, its folder must fit it. */
export function portabilityFaults(path) {
  const start = readFileSync(path).toString('latin1', 0, 4);
  const format = FORMATS.find(({ magic }) => start.startsWith(magic));
  if (!format) return ['is not a shared library'];
  const { arch, faults } = format.examine(path);
  const folder = /prebuilds[\\/](\w+-(?:x64|arm64))[\\/][^\\/]+$/.exec(path)?.[1];
  const actual = `${format.platform}-${arch}`;
  return folder && folder !== actual ? [`is for ${actual}`, ...faults] : faults;
}

/** Throws unless the file at `path` is portable. */
export function requirePortable(path) {
  const faults = portabilityFaults(path);
  if (faults.length > 0) throw new Error([`${path} is not portable. It`, ...faults].join('\n  '));
}
