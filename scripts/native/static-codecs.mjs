// Gathers ISA-L and libzstd, as static libraries with their headers, into build-codecs/<arch>/.
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { inRoot, run, say, succeeds } from '../support/project.mjs';
import { hasApt, openMirrors } from './debian.mjs';
import { GNU_ARCH, toolchain } from './toolchain.mjs';

/** Where the libraries for `arch` are kept. It exists only once it is complete. */
export const staticPrefix = (arch) => inRoot('build-codecs', arch);

/** The file name of a static library. */
export const archiveName = (name) => (process.platform === 'win32' ? `${name}.lib` : `lib${name}.a`);

function make(folder, args, env) {
  const jobs = process.env.JOBS ?? availableParallelism();
  run('make', [`-j${jobs}`, ...args], { cwd: folder, env });
}

function buildIsal(sources, arch, mirrors) {
  const { CC, AR } = toolchain(arch);
  const env = {};
  if (arch === 'x64' && !succeeds('nasm', ['-v'])) {
    env.PATH = join(mirrors('nasm').unpack('nasm', process.arch), 'bin') + delimiter + process.env.PATH;
  }
  const cpu = [`host_cpu=${GNU_ARCH[arch] ?? arch}`, ...(GNU_ARCH[arch] ? [] : ['arch=noarch'])];
  make(sources, ['-f', 'Makefile.unx', 'lib', 'units=igzip crc', ...cpu, `CC=${CC} -fPIC`, `AR=${AR}`], env);
  return { archive: join(sources, 'bin/isa-l.a'), headers: join(sources, 'include') };
}

function buildZstd(sources, arch) {
  const { CC, AR } = toolchain(arch);
  make(join(sources, 'lib'), ['libzstd.a', 'ZSTD_LEGACY_SUPPORT=0', `CC=${CC} -fPIC`, `AR=${AR}`]);
  return { archive: join(sources, 'lib/libzstd.a'), headers: join(sources, 'lib') };
}

const LIBRARIES = {
  isal: {
    archives: /^(libisal\.a|isa-?l(_static)?\.lib)$/,
    headerFolder: 'isa-l',
    headers: ['igzip_lib.h', 'crc.h', 'types.h'],
    sourceMark: 'Makefile.unx',
    build: buildIsal,
    // Debian ships ISA-L only as a shared library.
    fetch: (mirrors) => mirrors.sources('libisal'),
  },
  zstd: {
    archives: /^(libzstd\.a|zstd(_static)?\.lib)$/,
    headerFolder: '',
    headers: ['zstd.h', 'zstd_errors.h'],
    sourceMark: 'lib/zstd.h',
    build: buildZstd,
    fetch: (mirrors, arch) => mirrors.unpack('libzstd-dev', arch),
  },
};

/** Finds a built library from the path of its archive, or of the prefix that it is installed under. */
function findBuilt(library, path, arch) {
  const folders = ['lib', 'lib64', `lib/${GNU_ARCH[arch]}-linux-gnu`].map((name) => join(path, name));
  const archive = statSync(path).isFile()
    ? path
    : folders
        .filter(existsSync)
        .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
        .find((file) => library.archives.test(basename(file)));
  if (!archive) throw new Error(`${path} holds neither the sources nor a static library in lib/`);
  const headers = ['../include', '../../include', '.']
    .map((place) => join(dirname(archive), place, library.headerFolder))
    .find((folder) => existsSync(join(folder, library.headers[0])));
  if (!headers) throw new Error(`no ${library.headers[0]} was found near ${archive}`);
  return { archive, headers };
}

/** Turns sources, their tarball, a prefix or an archive into `{ archive, headers }`. Builds in `scratch`. */
function obtain(library, path, scratch, arch, mirrors) {
  if (!existsSync(path)) throw new Error(`${path} does not exist`);
  if (/\.(tar(\.\w+)?|tgz)$/.test(path)) {
    mkdirSync(scratch);
    run('tar', ['-xf', path, '-C', scratch, '--strip-components=1']);
  } else if (existsSync(join(path, library.sourceMark))) {
    // Objects left by an earlier build may be for another architecture.
    cpSync(path, scratch, { recursive: true, filter: (file) => !/\.(o|a|git)$/.test(file) });
  } else return findBuilt(library, path, arch);
  if (!existsSync(join(scratch, library.sourceMark))) throw new Error(`${path} has no ${library.sourceMark}`);
  return library.build(scratch, arch, mirrors);
}

/** Fills `staticPrefix(arch)`, from `paths.isal` and `paths.zstd` where given, else from Debian's packages. */
export function provideStaticCodecs(arch, paths = {}) {
  const prefix = staticPrefix(arch);
  if (existsSync(prefix) && !paths.isal && !paths.zstd) return;
  const scratch = mkdtempSync(join(tmpdir(), 'seqlane-codecs-'));
  const partial = `${prefix}.partial`;
  let opened;
  const mirrors = (wanted) => {
    if (!hasApt()) throw new Error(`without apt, ${wanted} can't be fetched: see docs/platforms.md`);
    opened ??= openMirrors(join(scratch, 'apt'), arch);
    return opened;
  };
  try {
    say(`getting ISA-L and libzstd for ${arch} (once)`);
    for (const [name, library] of Object.entries(LIBRARIES)) {
      const path = paths[name] ?? library.fetch(mirrors(name), arch);
      const { archive, headers } = obtain(library, path, join(scratch, name), arch, mirrors);
      cpSync(archive, join(partial, 'lib', archiveName(name)), { dereference: true });
      for (const header of library.headers.filter((file) => existsSync(join(headers, file)))) {
        const target = join(partial, 'include', library.headerFolder, header);
        cpSync(join(headers, header), target, { dereference: true });
      }
    }
    rmSync(prefix, { recursive: true, force: true });
    renameSync(partial, prefix);
  } finally {
    for (const folder of [scratch, partial]) rmSync(folder, { recursive: true, force: true });
  }
}
