import type { FileOutput } from '../../writer/files.js';
import { NodeFileSet } from './file-set.js';
import { FileSink } from './file-sink.js';

export const nodeFileOutput: FileOutput = {
  open: (output, options) => new FileSink(output, options),
  openSet: (options) => new NodeFileSet(options),
};
