// Reads the files once. The parser checks them and cuts them into chunks of whole records, which go both to
// `sequenceStats` and to the plots.
import { FastxParser, PairedParser, sequenceStats } from 'seqlane';
import { Profile } from './profile.js';

const PROGRESS_MILLISECONDS = 100;

/** What is worked out for one file. */
function sideFor(file, qualityEncoding) {
  const { readable, writable } = new TransformStream();
  const onWarning = ({ code }) => {
    // The parser has given all other warnings.
    if (code === 'MAY_BE_PHRED64')
      postMessage({ warning: `${file.name}: the qualities may be Phred+64. If so, choose that above.` });
  };
  const stats = sequenceStats(readable, { qualityEncoding, onWarning });
  const writer = writable.getWriter();
  const profile = new Profile(qualityEncoding ? 64 : 33);
  return {
    add(bytes) {
      for (const read of new FastxParser(bytes, { onWarning }).views()) profile.add(read);
      return writer.write(bytes);
    },
    async finish() {
      await writer.close();
      return { stats: { ...(await stats), file: file.name }, ...profile.finish() };
    },
  };
}

async function check({ files, qualityEncoding }) {
  let reported = 0;
  const options = {
    validate: true,
    qualityEncoding,
    onWarning: ({ message }) => postMessage({ warning: message }),
    onProgress({ bytesRead, totalBytes }) {
      if (Date.now() - reported < PROGRESS_MILLISECONDS) return;
      reported = Date.now();
      postMessage({ progress: bytesRead / (totalBytes || 1) });
    },
  };
  const parser = files.length === 2 ? new PairedParser(files, options) : new FastxParser(files[0], options);
  const sides = files.map((file) => sideFor(file, qualityEncoding));
  for await (const { bytes, first = bytes, second } of parser.chunks()) {
    await sides[0].add(first);
    await sides[1]?.add(second);
  }
  return Promise.all(sides.map((side) => side.finish()));
}

self.onmessage = ({ data }) =>
  check(data).then(
    (results) => postMessage({ results }),
    (error) => postMessage({ error: error.message }),
  );
