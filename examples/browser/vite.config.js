export default {
  base: './',
  build: { outDir: '../../build-browser', emptyOutDir: true, modulePreload: false },
  // A module worker can load the rarer codecs when a file needs them.
  worker: { format: 'es' },
  preview: {
    host: '127.0.0.1',
    // A worker follows the policy that it is served with, not the page's.
    headers: { 'Content-Security-Policy': "connect-src 'none'" },
  },
};
