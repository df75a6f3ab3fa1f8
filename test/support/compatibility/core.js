/** What a copy offers to the tests that need no framework. */
export * from 'strux/core';
export { connectReduxDevTools, describeWiring, diagnose, trace } from 'strux/devtools';
export { link } from 'strux/link';
export { record, reset } from 'strux/testing';
