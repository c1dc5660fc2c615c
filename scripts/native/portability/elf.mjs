// A Linux prebuild may need no more than Node 20 does.
import { copyingFaults, exportFaults, inspect, isAfter, isNodeApi } from './common.mjs';

const NEWEST = { GLIBC: '2.28', GLIBCXX: '3.4.25', CXXABI: '1.3.11', GCC: '7.0.0' };
const LIBRARIES = /^(lib(c|m|dl|pthread|gcc_s|stdc\+\+)\.so|ld-linux-|libc\.musl-)/;
const MACHINES = { 'Advanced Micro Devices X86-64': 'x64', AArch64: 'arm64' };

function isTooNew(version) {
  const [, family, number] = /^([A-Z]+)_([\d.]+)$/.exec(version) ?? [];
  return !NEWEST[family] || isAfter(number, NEWEST[family]);
}

/** The architecture of the ELF file at `path`, and what is wrong with it. */
export function examineElf(path) {
  const flags = ['--wide', '--file-header', '--dynamic', '--dyn-syms', '--version-info', '--program-headers'];
  const { report, all, first } = inspect('readelf', [...flags, path]);
  const symbols = all(
    /^ *\d+: \w+ +\w+ \w+ +(GLOBAL|WEAK|UNIQUE) +\w+ +(?:\[.*\] +)?(\w+) ([^\s@]+)@*(\S*)/gm,
  ).map(([binding, section, name, version]) => ({ binding, isImported: section === 'UND', name, version }));
  const names = (keep) => symbols.filter(keep).map(({ name }) => name);
  const faults = [
    ...exportFaults(names(({ isImported }) => !isImported)),
    ...copyingFaults(names(({ isImported }) => isImported)),
  ];
  for (const [library] of all(/\(NEEDED\).*\[(.+)\]/g)) {
    if (!LIBRARIES.test(library)) faults.push(`needs the library ${library}`);
  }
  const versions = all(/Name: (\S+) +Flags: \w+ +Version/g).flat();
  for (const tooNew of versions.filter(isTooNew)) {
    faults.push(`needs ${tooNew}, for ${names(({ version }) => version === tooNew).join(', ')}`);
  }
  // glibc's functions have versions, so the rest must come from the host. musl's can't be told apart that way.
  const isFromHost = (name) => versions.length > 0 || /^(uv_|_Z)/.test(name);
  for (const name of names(
    ({ isImported, binding, version }) => isImported && binding !== 'WEAK' && !version,
  )) {
    if (isFromHost(name) && !isNodeApi(name)) faults.push(`imports ${name} from the host`);
  }
  // glibc 2.41 and SELinux refuse these, and one assembly file without the right note is enough.
  if (!/GNU_STACK.* RW /.test(report)) faults.push('needs an executable stack');
  if (/TEXTREL/.test(report)) faults.push('has relocations in its code');
  return { arch: MACHINES[first(/Machine: +(.*)/)[0]], faults };
}
