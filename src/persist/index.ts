export { persist } from './persist.js';
