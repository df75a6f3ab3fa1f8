import '../core/start-full.js';

export { diagnose } from './diagnose/diagnose.js';
export type { Problem } from './diagnose/findings.js';
export { mountInspector } from './inspector/mount.js';
export { StruxInspector } from './inspector/strux-inspector.js';
export { connectReduxDevTools } from './redux-devtools.js';
export type { TracedChange } from './trace/recorded-change.js';
export type { Outcome, RuleOutcome } from './trace/outcomes.js';
export { trace } from './trace/trace.js';
export { toMermaid } from './wiring/mermaid.js';
export { describeWiring } from './wiring/wiring.js';
export type {
  Wiring,
  WiringObserver,
  WiringRule,
  WiringSaving,
  WiringSource,
} from './wiring/wiring.js';
