/**
 * Keeps back values that are too deep for the other end. A browser may clone them all the same, and
 * the whole message is then lost where there is less stack, as in a worker.
 */
import { tagOf } from '../core/checks.js';
import type { Slice } from '../core/protocol.js';

/** A worker in Chromium reads objects up to somewhere between this and 1,500 levels. */
export const MAX_NESTING = 1000;

export class NestingError extends Error {}

function isComposite(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** What cloning `value` descends into, in that order. */
function partsOf(value: object): readonly unknown[] {
  if (Array.isArray(value)) return Object.values(value);
  switch (tagOf(value)) {
    case '[object Object]':
      return Object.values(value);
    case '[object Map]':
      return [...(value as Map<unknown, unknown>)].flat();
    case '[object Set]':
      return [...(value as Set<unknown>)];
    case '[object Error]':
      return [(value as Error).cause];
    default:
      return [];
  }
}

/** Like cloning, it enters each object once. For speed, `entered` has only those that hold others. */
function descend(value: object, level: number, entered: Set<object>): void {
  if (level > MAX_NESTING) throw new NestingError();
  const parts = partsOf(value);
  if (!parts.some(isComposite)) return;
  entered.add(value);
  for (const part of parts) {
    if (isComposite(part) && !entered.has(part)) descend(part, level + 1, entered);
  }
}

/** @throws {NestingError} If the value is nested too deeply. Its getters may throw too. */
export function checkNesting(value: unknown): void {
  if (isComposite(value)) descend(value, 1, new Set());
}

export function checkNestingOfEach(values: Slice): void {
  for (const key in values) checkNesting(values[key]);
}
