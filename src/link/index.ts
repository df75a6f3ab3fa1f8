export type { LinkTarget } from './endpoint.js';
export { link, type Unlink } from './link.js';
export type { LinkOptions } from './options.js';
