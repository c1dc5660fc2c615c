/** How many threads this process may run at once. */
export function usableCores(): number {
  return process.getBuiltinModule('node:os').availableParallelism();
}
