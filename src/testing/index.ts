export { failOnErrors } from './fail-on-errors.js';
export { record } from './record.js';
export type { RecordedChange, RecordedDelivery, Recording } from './record.js';
export { reset } from './reset.js';
