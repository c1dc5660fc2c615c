// Ways to run, on Linux x64, a runtime that was built for another system.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openMirrors } from '../../scripts/native/debian.mjs';
import { GNU_ARCH, toolchain } from '../../scripts/native/toolchain.mjs';
import { run } from '../../scripts/support/project.mjs';
import { emptyFolder, shell, userEnvironment } from './support.js';

/** What libstdc++ asks of glibc and musl lacks. Bun throws no C++ exception, and the addon has its own unwinder. */
const GLIBC_STAND_INS = `
  char __libc_single_threaded;
  unsigned long getauxval(unsigned long);
  unsigned long __getauxval(unsigned long type) { return getauxval(type); }
  int _dl_find_object(void) { return -1; }
  int __cxa_thread_atexit_impl(void) { return 0; }`;

/** Debian has no libstdc++ for musl, so the few functions that Bun needs are linked from the one for glibc. */
function writeLibstdcxx(folder, program, arch, musl) {
  const { CC } = toolchain(arch);
  const names = run('readelf', ['--wide', '--dyn-syms', program]).match(/(?<=UND )(_Z|__cxa_|__once_)\w+/g);
  const exportsMap = join(folder, 'exports.map');
  writeFileSync(exportsMap, `{ global: ${names.join('; ')}; local: *; };`);
  const flags = [
    ...['-shared', '-fPIC', '-nodefaultlibs', `-Wl,--gc-sections,--version-script=${exportsMap}`],
    ...names.map((name) => `-Wl,--undefined=${name}`),
    ...['-x', 'c', '-', '-x', 'none', '-l:libstdc++.a', '-lgcc_eh', '-lgcc', musl],
  ];
  run(CC, [...flags, '-o', join(folder, 'libstdc++.so.6')], { input: GLIBC_STAND_INS });
}

/** The command that runs Bun for musl. On x64 it uses the installed musl, and on arm64 it fetches one. */
export function onMusl(program, arch) {
  const root = emptyFolder();
  const folder = join(root, 'lib');
  mkdirSync(folder);
  const loader = `ld-musl-${GNU_ARCH[arch]}.so.1`;
  if (arch === process.arch) symlinkSync(`/lib/${loader}`, join(folder, loader));
  else {
    const unpacked = openMirrors(emptyFolder(), arch).unpack('musl', arch);
    const places = ['lib', '../lib'].map((place) =>
      join(unpacked, place, `${GNU_ARCH[arch]}-linux-musl/libc.so`),
    );
    cpSync(places.find(existsSync), join(folder, loader));
  }
  writeLibstdcxx(folder, program, arch, join(folder, loader));
  return arch === process.arch
    ? ['env', `LD_LIBRARY_PATH=${folder}`, program]
    : [`qemu-${GNU_ARCH[arch]}`, '-L', root, '-E', `LD_LIBRARY_PATH=${folder}`, program];
}

/** Node for Windows can't use a Unix pipe as a standard stream, so files stand between. */
const THROUGH_FILES = `
  : > wine.in; wine "$@" < wine.in > wine.out 2> wine.err; status=$?
  cat wine.out; cat wine.err >&2; exit $status`;

/** Sets up a Windows of its own. `command` goes before a program's path, and `stop` ends its processes. */
export function startWine() {
  const settings = [
    `WINEPREFIX=${emptyFolder()}`,
    'WINEDEBUG=-all',
    'WINEDLLOVERRIDES=mscoree,mshtml=',
    'LC_ALL=C.UTF-8',
  ];
  const command = ['env', ...settings, 'sh', '-c', THROUGH_FILES, 'wine'];
  shell(emptyFolder(), [...command, 'winecfg', '-v', 'win10'], userEnvironment);
  return { command, stop: () => spawnSync('env', [...settings, 'wineserver', '--kill']) };
}
