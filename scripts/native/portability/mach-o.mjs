// A macOS prebuild can't be run where it is built, so this checks what the system's loader would.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { copyingFaults, exportFaults, inspect, isAfter, isNodeApi } from './common.mjs';

const OLDEST_SYSTEM = '11.0';
const MACHINES = { X86_64: 'x64', ARM64: 'arm64' };
const CODE_DIRECTORY = 0xfade0c02;
const AD_HOC = 2;

/** The signature at `offset` must be ad hoc, and hold the SHA-256 of each page before it. */
function signatureFaults(file, offset) {
  const word = (at) => file.readUInt32BE(at);
  const blobs = Array.from(
    { length: word(offset + 8) },
    (_, index) => offset + word(offset + 16 + 8 * index),
  );
  const directory = blobs.find((blob) => word(blob) === CODE_DIRECTORY);
  if (!directory || !(word(directory + 12) & AD_HOC)) return ['has no ad-hoc signature'];
  const hashes = directory + word(directory + 16);
  const pageSize = 2 ** file[directory + 39];
  const pages = Math.ceil(offset / pageSize);
  if (word(directory + 32) !== offset || word(directory + 28) !== pages) return ['is signed only in part'];
  for (let page = 0; page < pages; page++) {
    const bytes = file.subarray(page * pageSize, Math.min((page + 1) * pageSize, offset));
    const signed = file.subarray(hashes + 32 * page, hashes + 32 * (page + 1));
    if (!createHash('sha256').update(bytes).digest().equals(signed)) return ['differs from its signature'];
  }
  return [];
}

/** The architecture of the Mach-O file at `path`, and what is wrong with it. */
export function examineMachO(path) {
  const { report, all, first } = inspect('llvm-objdump', [
    '--macho',
    '--private-headers',
    '--exports-trie',
    path,
  ]);
  const arch = MACHINES[first(/^MH_MAGIC_64 +(\w+)/m)[0]];
  const imports = inspect('llvm-nm', ['-m', '--undefined-only', path]).all(/external _?(\S+) \((.*)\)/g);
  // zig can't hide the codecs' names here. With a two-level namespace only weak names are shared between
  // libraries, and operators new and delete are meant to be.
  const shared = all(/^0x[\dA-F]+ +_(?!_Z[nd])(\S+)( \[weak_def\])?/gm)
    .filter(([name, weak]) => weak || isNodeApi(name))
    .map(([name]) => name);
  const faults = [...exportFaults(shared), ...copyingFaults(imports.map(([name]) => name))];
  if (!/^MH_MAGIC_64 .* TWOLEVEL/m.test(report)) faults.push('has a flat namespace');
  const [system] = first(/^ +minos (\S+)/m);
  if (!system || isAfter(system, OLDEST_SYSTEM)) faults.push(`needs macOS ${system}, not ${OLDEST_SYSTEM}`);
  for (const [library] of all(/cmd LC_(?:LOAD|REEXPORT)\w*_DYLIB\n.*\n +name (\S+)/g)) {
    if (!/^\/usr\/lib\/lib(System\.B|c\+\+\.1)\.dylib$/.test(library))
      faults.push(`needs the library ${library}`);
  }
  // What no library had at link time is looked up in the host, and a name that is not there is a crash.
  for (const [name, origin] of imports) {
    if (!origin.startsWith('from lib') && !isNodeApi(name)) faults.push(`imports ${name} from the host`);
  }
  const [signature] = first(/cmd LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)/);
  if (signature) faults.push(...signatureFaults(readFileSync(path), Number(signature)));
  else if (arch === 'arm64') faults.push('has no signature, without which arm64 refuses it');
  return { arch, faults };
}
