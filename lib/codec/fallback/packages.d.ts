declare module '@openpgp/unbzip2-stream/lib/bzip2.js' {
  const bzip2: import('./libraries.js').Bzip2;
  export default bzip2;
}
