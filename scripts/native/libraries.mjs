// The libraries that the addon links, and how each is compiled. Their own build systems would have to be
// taught every cross-compiler, so only their lists of sources are used.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const defines = (names) => names.split(/\s+/).map((name) => `-D${name}`);

/** The files under `folder`, at any depth, whose paths from there match `pattern`. */
function find(root, folder, pattern) {
  const names = readdirSync(join(root, folder), { recursive: true }).filter((name) => pattern.test(name));
  return names.sort().map((name) => `${folder}/${name}`);
}

const NASM_FORMATS = { darwin: ['-f macho64', '--prefix=_'], win32: ['-f win64'] };

function isalRecipe(root, { platform, arch }) {
  const cpu = { x64: 'x86_64', arm64: 'aarch64' }[arch] ?? 'base_aliases';
  const lists = ['igzip', 'crc', 'crc/aarch64']
    .map((unit) => readFileSync(join(root, unit, 'Makefile.am'), 'utf8').replaceAll('\\\n', ' '))
    .join('\n');
  const lines = [...lists.matchAll(new RegExp(`^lsrc(?:_${cpu})?\\s*\\+=(.*)`, 'gm'))];
  // Level 10 is every kernel up to AVX-512, among which ISA-L chooses as it runs.
  const shared = ['-Iinclude/', '-Iigzip/', '-Icrc/', ...defines('AS_FEATURE_LEVEL=10 HAVE_AS_KNOWS_AVX512')];
  return {
    files: lines.flatMap(([, list]) => list.trim().split(/\s+/)),
    flags: ['-O2', `-D${cpu}`, ...shared],
    assemblyFlags: ['-D__ASSEMBLY__'],
    nasmFlags: [...(NASM_FORMATS[platform] ?? ['-f elf64']), ...shared],
  };
}

function lzmaRecipe(root, { arch }) {
  const unused = /tablegen|consts_gen|_small|_mt\.|outqueue|hardware_/;
  const parts = ['api', 'common', 'check', 'lz', 'lzma', 'rangecoder', 'delta', 'simple'];
  const filters = ['LZMA1', 'LZMA2', 'DELTA', 'X86', 'POWERPC', 'IA64', 'ARM', 'ARMTHUMB', 'ARM64', 'SPARC'];
  const files = find(root, 'src/liblzma', /\.c$/).filter((file) => !unused.test(file));
  if (files.some((file) => file.endsWith('riscv.c'))) filters.push('RISCV');
  return {
    files,
    flags: [
      ...['-O2', '-Isrc/common', ...parts.map((part) => `-Isrc/liblzma/${part}`)],
      ...defines(`LZMA_API_STATIC TUKLIB_SYMBOL_PREFIX=lzma_ HAVE_STDBOOL_H HAVE_STDINT_H HAVE_INTTYPES_H
        HAVE_VISIBILITY=0 HAVE_CHECK_CRC32 HAVE_CHECK_CRC64 HAVE_CHECK_SHA256 HAVE_DECODERS
        HAVE_ENCODERS HAVE_ENCODER_LZMA1 HAVE_ENCODER_LZMA2 HAVE_MF_HC3 HAVE_MF_HC4 HAVE_MF_BT4
        HAVE___BUILTIN_BSWAPXX HAVE___BUILTIN_ASSUME_ALIGNED HAVE_FUNC_ATTRIBUTE_CONSTRUCTOR`),
      ...filters.map((filter) => `-DHAVE_DECODER_${filter}`),
      ...(arch === 'x64' ? defines('HAVE_IMMINTRIN_H HAVE_CPUID_H HAVE_USABLE_CLMUL') : []),
      ...(arch === 'x64' || arch === 'arm64' ? ['-DTUKLIB_FAST_UNALIGNED_ACCESS'] : []),
      ...(arch === 's390x' ? ['-DWORDS_BIGENDIAN'] : []),
    ],
  };
}

/**
 * By the name that the linker knows. `headers` are files or folders, the first of which must exist; they are
 * in `sourceHeaders` among the sources and in `headerFolder` under include/. `debianSources` is the source
 * package, and `debianBuilt` a package whose static library can go into an addon as it is.
 */
export const LIBRARIES = {
  isal: {
    archives: /^(libisal\.a|isa-?l(_static)?\.lib)$/,
    headerFolder: 'isa-l',
    headers: ['igzip_lib.h', 'crc.h', 'types.h'],
    sourceHeaders: 'include',
    sourceMark: 'Makefile.unx',
    debianSources: 'libisal',
    recipe: isalRecipe,
  },
  zstd: {
    archives: /^(libzstd\.a|zstd(_static)?\.lib)$/,
    headers: ['zstd.h', 'zstd_errors.h'],
    sourceHeaders: 'lib',
    sourceMark: 'lib/zstd.h',
    debianSources: 'libzstd',
    debianBuilt: 'libzstd-dev',
    recipe: (root) => ({
      files: find(root, 'lib', /^(common|compress|decompress)\/.*\.[cS]$/),
      flags: ['-O3', ...defines('XXH_NAMESPACE=ZSTD_ ZSTD_LEGACY_SUPPORT=0 ZSTD_TRACE=0')],
    }),
  },
  deflate: {
    archives: /^(libdeflate\.a|(lib)?deflate(static)?\.lib)$/,
    headers: ['libdeflate.h'],
    sourceHeaders: '.',
    sourceMark: 'lib/deflate_compress.c',
    debianSources: 'libdeflate',
    recipe: (root) => ({ files: find(root, 'lib', /\.c$/), flags: ['-O2', '-I.'] }),
  },
  bz2: {
    archives: /^(libbz2\.a|(lib)?bz2\.lib)$/,
    headers: ['bzlib.h'],
    sourceHeaders: '.',
    sourceMark: 'bzlib.c',
    debianSources: 'bzip2',
    recipe: () => ({
      files: ['blocksort', 'bzlib', 'compress', 'crctable', 'decompress', 'huffman', 'randtable'].map(
        (name) => `${name}.c`,
      ),
      flags: ['-O2'],
    }),
  },
  lzma: {
    archives: /^(liblzma\.a|(lib)?lzma\.lib)$/,
    headers: ['lzma.h', 'lzma'],
    sourceHeaders: 'src/liblzma/api',
    sourceMark: 'src/liblzma/api/lzma.h',
    debianSources: 'xz-utils',
    recipe: lzmaRecipe,
  },
};

/** What the checks of the decoders compare with. It is never in the addon. */
export const REFERENCE_LIBRARIES = {
  z: { archives: /^libz\.a$/, headers: ['zlib.h', 'zconf.h'], debianBuilt: 'zlib1g-dev' },
};

/** The path under include/ of a library's main header. */
export const mainHeader = ({ headerFolder = '', headers }) => join(headerFolder, headers[0]);
