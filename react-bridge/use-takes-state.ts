import { useInsertionEffect, useState } from 'react';
import { checkObserver } from '../src/core/observe.js';
import type { Member, MemberHandler, Rule } from '../src/core/protocol.js';
import { DeclaredRule, parseRules } from '../src/core/rules.js';
import { runtime } from '../src/core/runtime.js';
import type { HandlerFor, ObserveOptions, Rules, HeardName } from '../src/core/types.js';
import { declareForName } from './named-into-rules.js';
import { useCommitEffect } from './use-commit-effect.js';

/** What one render has passed to the hook. */
interface Closures {
  readonly rules: readonly Rule[];
  readonly handler: MemberHandler;
  rulesById?: Map<string, Rule>;
}

/** Stays the same member across renders, and calls the closures of the latest commit. */
class HookObserver implements Member {
  name: string | undefined;
  latest!: Closures;
  readonly yieldsInto = true;
  settling = false;
  #takeBack: Array<() => void> = [];

  readonly handler: MemberHandler = (...delivery) => {
    const { handler } = this.latest;
    return handler(...delivery);
  };

  /**
   * Replaces the name and rules without leaving, so that no change falls into a gap.
   *
   * @returns Whether it has to `settle` after the next commit. By then its closures have what joining
   * has set, and a state hook of its name has joined too.
   */
  join(name: string | undefined): boolean {
    const replaced = this.#takeBack;
    const rules = this.latest.rules.map((rule) => this.#withLatestClosures(rule));
    const own = rules.filter(({ into }) => !into || name === undefined);
    this.name = name;
    this.settling = true;
    runtime.drain(() => {
      runtime.addRules(own);
      const forName = name === undefined ? [] : rules.filter(({ into }) => into);
      this.#takeBack = forName.map((rule) => declareForName(name!, rule));
      this.#takeBack.push(() => runtime.removeRules(own));
      for (const takeBack of replaced) takeBack();
      runtime.join(this);
    });
    return (this.settling = !!runtime.members.get(this)?.isHoldingBack);
  }

  settle(): void {
    if (!this.settling) return;
    this.settling = false;
    if (runtime.members.has(this)) runtime.join(this);
  }

  leave(): void {
    runtime.leave(this);
    for (const takeBack of this.#takeBack.splice(0)) takeBack();
  }

  #withLatestClosures(rule: Rule): Rule {
    const validate = (now: unknown, before: unknown): unknown => {
      const { validator } = this.#latestOf(rule);
      return validator === true || validator(now, before);
    };
    const mapValue = (value: unknown): unknown => {
      const { map } = this.#latestOf(rule);
      return map ? map(value) : value;
    };
    // Devtools tell a rule with a function from one without.
    const closures = { validator: rule.validator === true || validate, map: rule.map && mapValue };
    return new DeclaredRule(this, rule.source, rule.key, { ...rule, ...closures });
  }

  #latestOf(declared: Rule): Rule {
    const { latest } = this;
    latest.rulesById ??= new Map(latest.rules.map((rule) => [rule.id, rule]));
    return latest.rulesById.get(declared.id) ?? declared;
  }
}

/** All of a rule but its functions. */
function shapeOf({ id, always, catchUp, validator, into, map, answers }: Rule): unknown[] {
  return [id, always, catchUp, validator === true, into, !!map, answers];
}

/**
 * Calls `handler` for each change that passes `rules`, while the component is mounted. Rules and
 * handler may be written inline: the closures of the latest commit are used, and the component
 * only subscribes anew when a source, key, mode or option differs.
 *
 * @throws {TypeError} While rendering, if a rule, the handler or an option is malformed.
 * @example
 * useTakesState({ Cart: { count: (now) => now > limit } }, (appState, source, diff) => {
 *   setWarning(`${diff.count} is over the limit`);
 * });
 */
export function useTakesState<Source extends HeardName>(
  rules: Rules<Source>,
  handler: NoInfer<HandlerFor<Source>>,
  options: Omit<ObserveOptions, 'signal' | 'id'> = {},
): void {
  const name = checkObserver('useTakesState', handler, options);
  const [observer] = useState(() => new HookObserver());
  const parsed = parseRules(observer, name ?? 'useTakesState', rules, options);
  const shape = JSON.stringify(parsed.map(shapeOf));
  const [joins, setJoins] = useState(0);

  // Insertion effects precede all layout effects, in which other components publish.
  useInsertionEffect(() => {
    observer.latest = { rules: parsed, handler: handler as MemberHandler };
  });
  // Before the next effect, so that it follows the commit which that one asks for.
  useCommitEffect(() => observer.settle(), [observer, joins]);
  useCommitEffect(() => {
    if (observer.join(name)) setJoins((count) => count + 1);
  }, [observer, name, shape]);
  useCommitEffect(() => () => observer.leave(), [observer]);
}
