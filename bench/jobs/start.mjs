// This module imports nothing, so that its jobs pay for all that seqlane needs.

export async function load(_paths, { andAddon }) {
  const start = performance.now();
  const seqlane = await import('seqlane');
  if (andAddon) seqlane.backendInfo();
  return { metrics: { start: performance.now() - start } };
}
