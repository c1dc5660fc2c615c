// The entry for Node.
import { plugInNode } from './node/plug-in.js';

export * from './portable.js';

plugInNode();
