// The entry for browsers, on the fallback.
import { plugInBrowserCodecs } from './browser/codecs.js';

export * from './portable.js';

plugInBrowserCodecs();
