export type { BackendInfo, SimdLayer } from './backend.js';
export { backendInfo } from './loader.js';
