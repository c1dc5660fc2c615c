// Counts the reads that are posted to it, plain or compressed, and answers a bad file with 400 and the reason.
//   node examples/upload-server.mjs 8080
//   curl --data-binary @reads.fq.gz http://127.0.0.1:8080/
import { createServer } from 'node:http';
import { FastxParser, ParseError } from 'seqlane';

async function count(request) {
  // Destroying the request would reset the connection, and the client would never see the answer.
  const parser = new FastxParser(request, { autoClose: false, maxCapacity: 16 * 1024 * 1024 });
  const counts = { reads: 0, bases: 0 };
  for await (const batch of parser.batches()) {
    counts.reads += batch.count;
    counts.bases += batch.sequences.bytes.length;
  }
  return counts;
}

const server = createServer(async (request, response) => {
  const answer = (status, body) =>
    response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
  try {
    answer(200, await count(request));
  } catch (error) {
    if (error instanceof ParseError) answer(400, { code: error.code, message: error.message });
    else answer(500, { message: 'the upload could not be read' });
    // Many clients read no answer until they have sent everything, so the rest is taken and dropped.
    request.resume();
  }
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`http://127.0.0.1:${server.address().port}/`);
});
