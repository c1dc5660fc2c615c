export { BufferedReader } from './buffered-reader.js';
