export type { LinkTarget } from './endpoint.js';
export { link } from './link.js';
export type { LinkOptions } from './options.js';
