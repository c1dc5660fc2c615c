import type { FileOutput } from '../../writer/files.js';
import { FileSink } from './file-sink.js';

export const nodeFileOutput: FileOutput = { open: (output) => new FileSink(output) };
