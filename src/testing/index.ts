import '../core/start-full.js';

export { failOnErrors } from './fail-on-errors.js';
export { callMethod, setInputs } from './inputs.js';
export { record } from './record.js';
export type { RecordedChange, RecordedDelivery, RecordedEvent, Recording } from './record.js';
export { reset } from './reset.js';
