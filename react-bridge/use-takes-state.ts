import { useInsertionEffect, useState } from 'react';
import { checkObserver } from '../src/core/observe.js';
import type { Member, MemberHandler, Rule } from '../src/core/protocol.js';
import { DeclaredRule, parseRules } from '../src/core/rules.js';
import { runtime } from '../src/core/runtime.js';
import type { HandlerFor, ObserveOptions, Rules, SourceName } from '../src/core/types.js';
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
  #declared: readonly Rule[] = [];

  readonly handler: MemberHandler = (...delivery) => {
    const { handler } = this.latest;
    return handler(...delivery);
  };

  /** Replaces the name and rules without leaving, so that no change falls into a gap. */
  join(name: string | undefined): void {
    const replaced = this.#declared;
    this.name = name;
    this.#declared = this.latest.rules.map((rule) => this.#withLatestValidator(rule));
    runtime.addRules(this.#declared);
    runtime.removeRules(replaced);
    runtime.join(this);
  }

  leave(): void {
    runtime.leave(this);
    runtime.removeRules(this.#declared);
  }

  #withLatestValidator(rule: Rule): Rule {
    const latest = (now: unknown, before: unknown): unknown => this.#validate(rule, now, before);
    // Devtools tell a rule with a validator from one without, so `true` stays `true`.
    const validator = rule.validator === true || latest;
    return new DeclaredRule(this, rule.source, rule.key, { ...rule, validator });
  }

  #validate(declared: Rule, now: unknown, before: unknown): unknown {
    const { latest } = this;
    latest.rulesById ??= new Map(latest.rules.map((rule) => [rule.id, rule]));
    const { validator } = latest.rulesById.get(declared.id) ?? declared;
    return validator === true || validator(now, before);
  }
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
export function useTakesState<Source extends SourceName>(
  rules: Rules<Source>,
  handler: NoInfer<HandlerFor<Source>>,
  options: Omit<ObserveOptions, 'signal' | 'id'> = {},
): void {
  const name = checkObserver('useTakesState', handler, options);
  const [observer] = useState(() => new HookObserver());
  const parsed = parseRules(observer, name ?? 'useTakesState', rules, options);
  const shape = JSON.stringify(
    parsed.map(({ id, always, catchUp, validator }) => [id, always, catchUp, validator === true]),
  );

  // Insertion effects precede all layout effects, in which other components publish.
  useInsertionEffect(() => {
    observer.latest = { rules: parsed, handler: handler as MemberHandler };
  });
  useCommitEffect(() => observer.join(name), [observer, name, shape]);
  useCommitEffect(() => () => observer.leave(), [observer]);
}
