import { SourceFault } from '../core/errors.js';
import type { Compression } from './detect.js';
import { Status } from './transcoder.js';

/** The error for a decoder's final status. `offset` is where the member or frame at fault starts, if known. */
export function decodingFault(status: number, format: Compression, offset: number | undefined): SourceFault {
  const unit = format === 'zstd' ? 'zstd frame' : 'gzip/BGZF block';
  const at = offset === undefined ? '' : ` at compressed byte ${offset}`;
  switch (status) {
    case Status.truncated:
      return new SourceFault('TRUNCATED', `truncated ${unit}${at}: the input ends before it does`);
    case Status.trailingGarbage:
      return new SourceFault('CORRUPT', `expected another ${unit} or the end${at}, but found other data`);
    case Status.windowTooLarge:
      return new SourceFault(
        'LIMIT_EXCEEDED',
        `the ${unit}${at} needs too large a window (the limit is 128 MiB, or 32 MiB without the native ` +
          'codecs); pipe it in: zstd -dc --long=31 FILE | ...',
      );
    case Status.needsDictionary:
      return new SourceFault(
        'UNSUPPORTED_COMPRESSION',
        `the ${unit}${at} needs a dictionary; pipe it in: zstd -dc -D DICTIONARY FILE | ...`,
      );
    case Status.outOfMemory:
      return new SourceFault('LIMIT_EXCEEDED', 'there is not enough memory to decompress the input');
    default:
      return new SourceFault('CORRUPT', `corrupt ${unit}${at}: its data is invalid or fails its checksum`);
  }
}
