/**
 * The same function, which V8 will not inline. It would otherwise spend a loop's whole inlining budget on the
 * refill that runs once a chunk, and have none left for the getters that run once a record.
 */
export function outOfLine<Result>(slowPath: () => Result): () => Result {
  return new Proxy(slowPath, {});
}
