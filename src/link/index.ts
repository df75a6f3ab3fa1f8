import '../core/start-full.js';

export type { LinkTarget } from './endpoints/endpoint.js';
export { link, type Unlink } from './link.js';
export type { LinkOptions } from './options.js';
