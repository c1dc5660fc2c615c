export {
  EOFError,
  LineIteratorError,
  type LineIteratorErrorCode,
  ParseError,
  SeqlaneError,
} from './errors.js';
