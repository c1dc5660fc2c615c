// A Linux prebuild may need no more than Node 20 does, and may export only the Node-API entry points.
import { run } from '../support/project.mjs';

const NEWEST = { GLIBC: '2.28', GLIBCXX: '3.4.25', CXXABI: '1.3.11', GCC: '7.0.0' };
const LIBRARIES = /^(lib(c|m|dl|pthread|gcc_s|stdc\+\+)\.so|ld-linux-|libc\.musl-)/;
const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

function isTooNew(version) {
  const [, family, number] = /^([A-Z]+)_([\d.]+)$/.exec(version) ?? [];
  return !NEWEST[family] || number.localeCompare(NEWEST[family], 'en', { numeric: true }) > 0;
}

/** What is wrong with the ELF file at `path`, as a list of sentences. */
export function portabilityFaults(path) {
  const flags = ['--wide', '--dynamic', '--dyn-syms', '--version-info', '--program-headers'];
  const report = run('readelf', [...flags, path], { env: { LC_ALL: 'C' } });
  const all = (pattern) => [...report.matchAll(pattern)].map((match) => match.slice(1));
  const symbols = all(/^ *\d+: \w+ +\w+ \w+ +(?:GLOBAL|WEAK|UNIQUE) +\w+ +(?:\[.*\] +)?(\w+) (\S+)/gm);
  const exported = symbols.filter(([section]) => section !== 'UND').map(([, name]) => name);
  const faults = [];
  for (const [library] of all(/\(NEEDED\).*\[(.+)\]/g)) {
    if (!LIBRARIES.test(library)) faults.push(`needs the library ${library}`);
  }
  for (const [version] of all(/Name: (\S+) +Flags: \w+ +Version/g)) {
    if (!isTooNew(version)) continue;
    const users = symbols.map(([, name]) => name.split('@')).filter((parts) => parts[1] === version);
    faults.push(`needs ${version}, for ${users.map(([name]) => name).join(', ')}`);
  }
  for (const name of exported) if (!ENTRY_POINTS.includes(name)) faults.push(`exports ${name}`);
  if (!exported.includes(ENTRY_POINTS[0])) faults.push(`does not export ${ENTRY_POINTS[0]}`);
  // glibc 2.41 and SELinux refuse these, and one assembly file without the right note is enough.
  if (!/GNU_STACK.* RW /.test(report)) faults.push('needs an executable stack');
  if (/TEXTREL/.test(report)) faults.push('has relocations in its code');
  return faults;
}

/** Throws unless the file at `path` is portable. */
export function requirePortable(path) {
  const faults = portabilityFaults(path);
  if (faults.length > 0) throw new Error([`${path} is not portable. It`, ...faults].join('\n  '));
}
