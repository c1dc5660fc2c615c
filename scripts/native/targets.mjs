// The platforms that a release has a prebuild for.

const PLATFORMS = [
  { platform: 'linux', arch: 'x64', libc: 'glibc', triple: 'x86_64-linux-gnu.2.28' },
  { platform: 'linux', arch: 'arm64', libc: 'glibc', triple: 'aarch64-linux-gnu.2.28' },
  { platform: 'linux', arch: 'x64', libc: 'musl', triple: 'x86_64-linux-musl' },
  { platform: 'linux', arch: 'arm64', libc: 'musl', triple: 'aarch64-linux-musl' },
  { platform: 'darwin', arch: 'x64', triple: 'x86_64-macos.11.0' },
  { platform: 'darwin', arch: 'arm64', triple: 'aarch64-macos.11.0' },
  { platform: 'win32', arch: 'x64', triple: 'x86_64-windows-gnu' },
];

/** Each has a `name` such as linux-x64-musl, and zig's `triple`, which holds the oldest system that it runs on. */
export const TARGETS = PLATFORMS.map((target) => ({
  name: [target.platform, target.arch, target.libc].filter(Boolean).join('-'),
  ...target,
}));

/** The target called `name`. */
export function targetNamed(name) {
  const target = TARGETS.find((candidate) => candidate.name === name);
  if (!target) throw new Error(`${name} is not one of ${TARGETS.map((known) => known.name).join(', ')}`);
  return target;
}
