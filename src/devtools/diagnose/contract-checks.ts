/** The checks of `diagnose` for the contracts that `checkContracts` holds. */
import { runtime } from '../../core/runtime.js';
import { groupBy } from '../collections.js';
import { instanceNames } from '../wiring/sources.js';
import { closestAmong } from './closest.js';
import { isRemote, isWired, type Finding, type Page } from './findings.js';

export function* brokenContracts(): Iterable<Finding> {
  const breaches = [...runtime.contractCalls].flatMap((call) => call.breaches());
  // Two calls may check one contract, and then find the same breach.
  for (const [message, [breach]] of groupBy(breaches, (each) => each.message)) {
    const name = breach!.observer ?? breach!.source!;
    yield { code: 'broken-contract', severity: 'warning', name, message };
  }
}

/**
 * The other checks take a contract's name for one that is yet to load. That would hide a component
 * which calls itself "Bagde", so this looks for a similar name that is here and has no contract.
 */
export function* unmatchedContracts({ sources }: Page): Iterable<Finding> {
  const { checkers } = runtime;
  if (!checkers.size) return;
  const present = instanceNames();
  for (const source of sources) if (source.seen || isRemote(source)) present.add(source.name);
  const closest = closestAmong([...present].filter((name) => !checkers.has(name)));
  const sourceNames = new Set(sources.map(({ name }) => name));
  for (const name of checkers.keys()) {
    const likely = !present.has(name) && closest(name);
    // If rules use both names, such as "Cart" and "Card", they are two components.
    if (!likely || (isWired(name) && isWired(likely))) continue;
    const code = sourceNames.has(name) ? 'unknown-source' : 'unknown-observer';
    const message = `"${name}" has a contract, but nothing on this page has had that name. "${likely}" is here, and has no contract. If they are one component, correct its name, or the name in checkContracts.`;
    yield { code, severity: 'warning', name, message };
  }
}
