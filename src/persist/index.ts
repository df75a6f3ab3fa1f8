import '../core/start-full.js';

export { persist } from './persist.js';
