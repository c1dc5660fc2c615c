import { currentBackend } from '../../backend/loader.js';
import type { FileInput } from '../../source/files.js';
import type { Origin } from '../../source/origin.js';
import { fs } from '../builtins.js';
import { FileOrigin } from './file-origin.js';
import { PipeOrigin } from './pipe-origin.js';

function openFile(file: string | number): Origin {
  const status = typeof file === 'number' ? fs.fstatSync(file) : fs.statSync(file);
  const path = typeof file === 'string' ? file : file === 0 ? '<stdin>' : undefined;
  if (status.isDirectory()) {
    const error = new Error(`EISDIR: ${path ?? 'the input'} is a directory, not a file`);
    throw Object.assign(error, { code: 'EISDIR', path });
  }
  if (status.isFile()) {
    if (typeof file === 'number') return new PipeOrigin(file, 'file', path);
    return new FileOrigin(file, status.size, currentBackend().buffers);
  }
  // Standard input is often a socket, which can't be opened again by its name.
  return new PipeOrigin(file === '/dev/stdin' ? 0 : file, status.isFIFO() ? 'pipe' : 'other', path);
}

export const nodeFileInput: FileInput = {
  open: openFile,
  kindOf(path) {
    const status = fs.statSync(path);
    return status.isFile() ? 'file' : status.isDirectory() ? 'directory' : 'other';
  },
  exists: (path) => fs.existsSync(path),
  readWhole: (path) => fs.readFileSync(path),
};
