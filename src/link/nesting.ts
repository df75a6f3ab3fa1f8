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
  switch (tagOf(value)) {
    case '[object Array]':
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

/**
 * What is left of `budget` after counting the objects in `value`. It stops below 0. Most values have
 * too few objects to be too deep, so this is written for speed: it remembers and allocates nothing.
 */
function countDown(value: object, budget: number): number {
  let left = budget - 1;
  if (Object.getPrototypeOf(value) === Object.prototype) {
    for (const key in value) {
      const part = (value as Slice)[key];
      if (left >= 0 && isComposite(part)) left = countDown(part, left);
    }
    return left;
  }
  // A long array may be mostly holes, which `partsOf` leaves out.
  const parts = Array.isArray(value) && value.length <= budget ? value : partsOf(value);
  for (const part of parts) if (left >= 0 && isComposite(part)) left = countDown(part, left);
  return left;
}

/** Like cloning, it enters each object once. */
function descend(value: object, level: number, entered: Set<object>): void {
  if (level > MAX_NESTING) throw new NestingError();
  entered.add(value);
  for (const part of partsOf(value)) {
    if (isComposite(part) && !entered.has(part)) descend(part, level + 1, entered);
  }
}

/** @throws {NestingError} If the value is nested too deeply. Its getters may throw too. */
export function checkNesting(value: unknown): void {
  if (isComposite(value) && countDown(value, MAX_NESTING) < 0) descend(value, 1, new Set());
}

export function checkNestingOfEach(values: Slice): void {
  for (const key in values) checkNesting(values[key]);
}
