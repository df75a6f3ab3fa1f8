import type { Breach, ContractCall, ParsedRule } from '../core/protocol/index.js';
import { runtime } from '../core/runtime.js';
import { checkFlag, checkObject } from '../core/util/checks.js';
import { addToGroup, removeFromGroup } from '../core/util/collections.js';
import type { Contract } from './contract.js';
import { entriesOf, parseContract } from './parse.js';
import { Reporter } from './reporter.js';
import { breachOf } from './rules.js';
import { ValueChecker } from './values.js';

export interface ContractOptions {
  /**
   * For development. Deeply freezes the plain objects and arrays in the keys that a contract lists, also
   * for their owner, so that code which changes one throws. Defaults to `false`.
   */
  readonly freeze?: boolean | undefined;
}

function declaredRules(): ParsedRule[] {
  return [...runtime.rulesBySource.values()].flatMap((rules) => [...rules]);
}

/**
 * Reports, through `onError`, each rule and each value on the page that breaks one of these contracts,
 * from now until it is stopped. Nothing is held back or changed. The rules and the state that are there
 * already are checked before the call returns, so a test needs only the wiring and the contracts.
 *
 * @returns A function that stops checking.
 * @throws {TypeError} If a contract or an option is malformed. Nothing is then checked.
 * @example
 * const stop = checkContracts({ Cart, Badge }, { freeze: import.meta.env.DEV });
 */
export function checkContracts(
  contracts: Readonly<Record<string, Contract>>,
  options: ContractOptions = {},
): () => void {
  const freezes = checkFlag(
    "checkContracts's freeze",
    checkObject("checkContracts's options", options).freeze,
  );
  const reporter = new Reporter();
  const checkers = new Map<string, ValueChecker>();
  for (const [name, contract] of entriesOf("checkContracts's contracts", contracts)) {
    checkers.set(name, new ValueChecker(name, parseContract(name, contract), reporter, freezes));
  }

  const breachesOf = (rules: Iterable<ParsedRule>): Breach[] =>
    [...rules].flatMap((rule) => breachOf(rule, checkers) ?? []);
  const call: ContractCall = {
    checkRules(rules) {
      for (const { message } of breachesOf(rules)) reporter.reportOnce(message, message);
    },
    breaches: () => [...breachesOf(declaredRules()), ...reporter.brokenValues.values()],
  };

  runtime.drain(() => {
    runtime.contractCalls.add(call);
    for (const [name, checker] of checkers) addToGroup(runtime.checkers, name, checker);
    call.checkRules(declaredRules());
    for (const [name, checker] of checkers) {
      const slice = runtime.getSlice(name);
      if (slice) checker.checkState(slice);
    }
  });
  return () => {
    reporter.isStopped = true;
    runtime.contractCalls.delete(call);
    for (const [name, checker] of checkers) removeFromGroup(runtime.checkers, name, checker);
  };
}
