import { declareForName } from './named-into-rules.js';
import type { Member, MemberHandler, Rule } from './protocol.js';
import { DeclaredRule } from './rules.js';
import { runtime } from './runtime.js';

/** What was last passed to the hook. */
interface Closures {
  readonly rules: readonly Rule[];
  readonly handler: MemberHandler;
  rulesById?: Map<string, Rule>;
}

/** A `useTakesState` or its twin. It stays the same member, and calls the `latest` closures. */
export class HookObserver implements Member {
  name: string | undefined;
  latest!: Closures;
  readonly yieldsInto = true;
  waiting = false;
  settling = false;
  eventMark: number | undefined;
  hasJoined = false;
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
    this.settling = this.hasJoined = true;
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
