/**
 * Tells what a member is. The members of older copies carry no kind, so this file infers the kind
 * from the fields that every release sets.
 */
import type { Member } from '../protocol/index.js';

export type MemberKind =
  /** An instance of a component class. */
  | 'class'
  /** A state hook, such as `useStruxState`. */
  | 'state'
  /** `observe`, or a hook such as `useTakesState`. */
  | 'observer'
  /** `exposeMethods`, or a hook such as `useStruxMethods`. */
  | 'methods'
  /** A hook such as `useStruxValue`. */
  | 'value'
  /** A subscriber of `select`. */
  | 'selection'
  /** A key that `persist` follows. */
  | 'saver';

export function kindOf(member: Member): MemberKind {
  if (member.instance) return 'class';
  if (!member.handler) return 'state';
  if (member.methods) return 'methods';
  if (member.isSaver) return 'saver';
  if (member.onForget) return 'value';
  return member.follow ? 'selection' : 'observer';
}

/** Whether the member has state of its own, and so counts as an instance of its name. */
export function hasState(member: Member): boolean {
  const kind = kindOf(member);
  return kind === 'class' || kind === 'state';
}

/** Whether the member has state that nothing can set from outside, because 2.0.0 has made it. */
export function hasClosedState(member: Member): boolean {
  return hasState(member) && !member.sync;
}
