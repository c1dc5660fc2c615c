// Fills named pipes as one program would: node pipe-writer.mjs '{ "pipes": [...], "files": [...], "piece": N }'
// It writes `piece` bytes of each file in turn. With `isLazy` it opens a pipe only for its first write.
import { openSync, readFileSync, writeSync } from 'node:fs';

const { pipes, files, piece, isLazy } = JSON.parse(process.argv[2]);
const contents = files.map((file) => readFileSync(file));
const descriptors = isLazy ? [] : pipes.map((pipe) => openSync(pipe, 'w'));
try {
  for (let at = 0; contents.some(({ length }) => at < length); at += piece) {
    contents.forEach((content, index) => {
      descriptors[index] ??= openSync(pipes[index], 'w');
      for (let rest = content.subarray(at, at + piece); rest.length > 0; )
        rest = rest.subarray(writeSync(descriptors[index], rest));
    });
  }
} catch (error) {
  if (error.code !== 'EPIPE') throw error;
}
