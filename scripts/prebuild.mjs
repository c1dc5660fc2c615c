// `npm run prebuild [-- --arch arm64 --isal PATH --zstd PATH]`: one prebuild, with its codecs linked in.
import { writeFileSync } from 'node:fs';
import { parseBuildArguments } from './native/arguments.mjs';
import { gypEnvironment, sideProject } from './native/gyp.mjs';
import { sourceFingerprint } from './native/inputs.mjs';
import { portabilityFaults } from './native/portability.mjs';
import { hostLibc, prebuildPath, stampOf } from './native/prebuilds.mjs';
import { provideStaticCodecs } from './native/static-codecs.mjs';
import { GNU_ARCH, hostTarget, requireCompiler } from './native/toolchain.mjs';
import { inRoot, main, root, run, say } from './support/project.mjs';
import { installDependencies } from './support/setup.mjs';

function prebuildify(arch) {
  const env = gypEnvironment(arch, 'static');
  const libc = hostLibc();
  const flags = [
    ...['--napi', '--name', 'seqlane', '--arch', arch, '--target', process.versions.node],
    ...['--cwd', sideProject(`prebuild-${arch}`), '--out', root],
    ...(env.STRIP ? ['--strip', '--strip-bin', env.STRIP] : []),
    ...(libc ? ['--tag-libc', '--libc', libc] : []),
  ];
  run(process.execPath, [inRoot('node_modules/prebuildify/bin.js'), ...flags], { env });
}

await main(() => {
  const { arch, paths } = parseBuildArguments({ arch: { type: 'string', default: process.arch } });
  if (arch !== process.arch && !(hostLibc() === 'glibc' && Object.hasOwn(GNU_ARCH, arch))) {
    throw new Error(
      `--arch ${arch} can't be built here: only Linux with glibc cross-compiles, for x64 or arm64`,
    );
  }
  requireCompiler(arch);
  installDependencies();
  provideStaticCodecs(hostTarget(arch), paths);
  say(`compiling the prebuild for ${process.platform}-${arch}`);
  const stamp = sourceFingerprint();
  prebuildify(arch);
  const path = prebuildPath(arch);
  writeFileSync(stampOf(path), stamp);
  say(`built ${path}`);
  // It still serves systems as new as this one, so only `npm run check:prebuilds` makes this an error.
  for (const fault of hostLibc() ? portabilityFaults(path) : []) say(`warning: it ${fault}`);
});
