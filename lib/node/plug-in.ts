import { addonSource } from '../backend/loader.js';
import { libraries } from '../codec/fallback/libraries.js';
import { host } from '../core/host.js';
import { fileInput } from '../source/files.js';
import { fileOutput } from '../writer/files.js';
import { loadAddon } from './addon.js';
import { nodeHost } from './host.js';
import { nodeFileInput } from './input/files.js';
import { nodeFileOutput } from './output/files.js';
import { nodeLibraries } from './zlib.js';

/** Gives the layers below what Node has: fast bytes and text, files, zlib and the addon. */
export function plugInNode(): void {
  Object.assign(host, nodeHost);
  Object.assign(fileInput, nodeFileInput);
  Object.assign(fileOutput, nodeFileOutput);
  Object.assign(libraries, nodeLibraries);
  addonSource.load = loadAddon;
  addonSource.choice = () => [process.env.SEQLANE_BACKEND, process.env.SEQLANE_SIMD];
}
