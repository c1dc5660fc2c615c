// A text repeated, in each encoding. As a sample is far longer than deflate's window, its compressed form can be
// repeated too, which gives what compressing the whole would in a fraction of the time.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { constants, crc32, deflateRawSync, gzipSync } from 'node:zlib';

const GZIP_HEADER = Buffer.from('1f8b0800000000000003', 'hex');
const BGZF_HEADER = Buffer.from('1f8b08040000000000ff060042430200', 'hex');
const BGZF_BLOCK_TEXT = 0xff00;
const MEMBER_TEXT = 4096;
const NOTHING = Buffer.alloc(0);

function repeat(descriptor, bytes, repeats) {
  for (let index = 0; index < repeats; index++) writeFileSync(descriptor, bytes);
}

function trailer(checksum, size) {
  const bytes = Buffer.alloc(8);
  bytes.writeUInt32LE(checksum);
  bytes.writeUInt32LE(size % 2 ** 32, 4);
  return bytes;
}

function bgzfBlock(text) {
  const block = Buffer.concat([
    BGZF_HEADER,
    Buffer.alloc(2),
    deflateRawSync(text),
    trailer(crc32(text), text.length),
  ]);
  block.writeUInt16LE(block.length - 1, BGZF_HEADER.length);
  return block;
}

/** One member, as `gzip` writes, by zlib with these options. */
const oneMember = (options) => (descriptor, text, repeats) => {
  let checksum = 0;
  for (let index = 0; index < repeats; index++) checksum = crc32(text, checksum);
  writeFileSync(descriptor, GZIP_HEADER);
  repeat(descriptor, deflateRawSync(text, { ...options, finishFlush: constants.Z_FULL_FLUSH }), repeats);
  writeFileSync(
    descriptor,
    Buffer.concat([deflateRawSync(NOTHING), trailer(checksum, text.length * repeats)]),
  );
};

function inParts(text, size, encode) {
  const parts = [];
  for (let at = 0; at < text.length; at += size) parts.push(encode(text.subarray(at, at + size)));
  return Buffer.concat(parts);
}

function writeMembers(descriptor, text, repeats) {
  repeat(descriptor, inParts(text, MEMBER_TEXT, gzipSync), repeats);
}

function writeBgzf(descriptor, text, repeats) {
  repeat(descriptor, inParts(text, BGZF_BLOCK_TEXT, bgzfBlock), repeats);
  writeFileSync(descriptor, bgzfBlock(NOTHING));
}

/** The whole text through a program, whose own choice of blocks is what matters. */
function byProgram(program, ...flags) {
  return (descriptor, _text, _repeats, plainPath) =>
    execFileSync(program, [...flags, '-c', plainPath()], { stdio: ['ignore', descriptor, 'inherit'] });
}

/** `write(descriptor, text, repeats, plainPath)` writes a whole file. */
export const ENCODINGS = {
  plain: { suffix: '', write: repeat },
  gzip: { suffix: '.gz', write: oneMember({}) },
  'gzip -6': { suffix: '.gnu.gz', write: byProgram('gzip', '-6') },
  igzip: { suffix: '.igzip.gz', write: byProgram('igzip') },
  pigz: { suffix: '.pigz.gz', write: byProgram('pigz') },
  'stored blocks': { suffix: '.stored.gz', write: oneMember({ level: 0 }) },
  'fixed blocks': { suffix: '.fixed.gz', write: oneMember({ strategy: constants.Z_FIXED }) },
  'small members': { suffix: '.members.gz', write: writeMembers },
  BGZF: { suffix: '.bgzf.gz', write: writeBgzf },
  // One frame. The default level's window of 2 MiB is shorter than the sample, so repeats don't match each other.
  zstd: { suffix: '.zst', write: byProgram('zstd', '-q') },
  bzip2: { suffix: '.bz2', write: byProgram('bzip2') },
  xz: { suffix: '.xz', write: byProgram('xz', '-1') },
};
