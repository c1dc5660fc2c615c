import { run } from '../../support/project.mjs';

const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

/** Runs a tool. `all(pattern)` gives the groups of each match in its report, and `first` those of one. */
export function inspect(tool, args) {
  const report = run(tool, args, { env: { LC_ALL: 'C' } });
  const all = (pattern) => [...report.matchAll(pattern)].map((match) => match.slice(1));
  return { report, all, first: (pattern) => pattern.exec(report)?.slice(1) ?? [] };
}

/** Whether the dotted `version` comes after `limit`. */
export const isAfter = (version, limit) => version.localeCompare(limit, 'en', { numeric: true }) > 0;

/** Whether every runtime has a function of this name. */
export const isNodeApi = (name) => /^(napi|node_api)_/.test(name);

/** An addon may export only Node-API's entry points. */
export function exportFaults(names) {
  const faults = names.filter((name) => !ENTRY_POINTS.includes(name)).map((name) => `exports ${name}`);
  return names.includes(ENTRY_POINTS[0]) ? faults : [...faults, `does not export ${ENTRY_POINTS[0]}`];
}

/** zig has plain versions of these, which take the place of the system's fast ones if the linker sees them first. */
export function copyingFaults(imported) {
  return ['memcpy', 'memmove', 'memset', 'memchr']
    .filter((name) => !imported.includes(name))
    .map((name) => `does not use the system's ${name}`);
}
