// A Windows prebuild may need only what comes with Windows 10. It finds Node-API as it loads.
import { copyingFaults, exportFaults, inspect } from './common.mjs';

const LIBRARIES = /^(kernel32|ntdll|advapi32|api-ms-win-(crt|core)-[\w-]+)\.dll$/i;
const MACHINES = { x86_64: 'x64', aarch64: 'arm64' };

/** The architecture of the DLL at `path`, and what is wrong with it. */
export function examinePe(path) {
  const { all, first } = inspect('llvm-readobj', ['--coff-imports', '--coff-exports', path]);
  const libraries = all(/^Import \{\n +Name: (\S+)/gm).flat();
  const faults = [
    ...exportFaults(all(/^Export \{\n.*\n +Name: (\S+)/gm).flat()),
    ...copyingFaults(all(/^ +Symbol: (\S+)/gm).flat()),
    ...libraries.filter((name) => !LIBRARIES.test(name)).map((name) => `needs the library ${name}`),
  ];
  return { arch: MACHINES[first(/^Arch: (\w+)/m)[0]], faults };
}
