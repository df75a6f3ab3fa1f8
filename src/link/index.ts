export type { LinkTarget } from './endpoints/endpoint.js';
export { link } from './link.js';
export type { LinkOptions } from './options.js';
