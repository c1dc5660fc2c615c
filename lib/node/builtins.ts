// An `import` of a built-in module evaluates all of its lazy exports, which costs milliseconds at start-up.
// Modules that few programs need are fetched with `process.getBuiltinModule` where they are used.
export const fs = process.getBuiltinModule('node:fs');
