/** What a member gets when rules come into force for it: what it has missed, then waiting requests. */
import type { Rule } from '../protocol.js';
import { queueOffers } from './answers.js';
import { queueCatchUp } from './catch-up.js';
import type { Interest } from './interest.js';
import type { Engine } from './state.js';

type NewRules = [interest: Interest, rules: readonly Rule[]];

export function welcome(engine: Engine, bySource: NewRules[]): void {
  const { intoOrder, requests } = engine;
  if (bySource.length > 1 && bySource.some(([, rules]) => rules.some(({ into }) => into))) {
    // Of two rules into one key, the later change wins.
    bySource.sort(([, first], [, second]) => intoOrder.timeOf(first) - intoOrder.timeOf(second));
  }
  for (const [interest, rules] of bySource) queueCatchUp(engine, interest, rules);
  if (!requests.size) return;
  const answering = bySource.filter(([, rules]) => rules.some(({ answers }) => answers));
  if (answering.length)
    queueOffers(
      engine,
      answering.map(([interest]) => interest),
    );
}
