/** The checks of `diagnose` for events and requests. */
import { groupBy, pairId } from '../collections.js';
import { countWaitingRequests } from '../wiring/sources.js';
import type { WiringRule, WiringSource } from '../wiring/wiring.js';
import { closestAmong, type Guess } from './closest.js';
import { isRemote, isSent, listObservers, verdict, type Finding, type Page } from './findings.js';

/**
 * Guesses which rule was meant for a message that has none. Only a rule that nothing else explains
 * is a candidate: one for a key that the source has never used, or for a source that is not there.
 */
function createGuesser(
  { sources, rulesBySource }: Page,
  fits: (rule: WiringRule) => boolean,
): (source: WiringSource) => Guess {
  const absent = sources.filter((source) => !source.seen && !isRemote(source));
  const orphans = absent.flatMap(({ name }) => rulesBySource.get(name)?.filter(fits) ?? []);
  const orphanIds = new Set(orphans.map(({ source, key }) => pairId(source, key)));
  const closestSource = closestAmong(new Set(orphans.map(({ source }) => source)));

  return ({ name, keys, events = [], requests = [] }) => {
    const used = new Set([...keys, ...events, ...requests]);
    const idle = rulesBySource.get(name)?.filter((rule) => fits(rule) && !used.has(rule.key));
    const closestKey = closestAmong(idle?.map(({ key }) => key) ?? []);
    return (key) => {
      const likelyKey = closestKey(key);
      if (likelyKey) return likelyKey;
      const likelySource = closestSource(name);
      return likelySource && orphanIds.has(pairId(likelySource, key)) ? likelySource : undefined;
    };
  };
}

function rulesByKey({ rulesBySource }: Page, source: string): Map<string, WiringRule[]> {
  return groupBy(rulesBySource.get(source) ?? [], ({ key }) => key);
}

export function* unheardEvents(page: Page): Iterable<Finding> {
  const guesserFor = createGuesser(page, ({ kind }) => kind !== 'request');
  for (const source of page.sources) {
    const { name, events } = source;
    if (!events || isSent(source)) continue;
    const byKey = rulesByKey(page, name);
    const guess = guesserFor(source);
    for (const key of events) {
      const rules = byKey.get(key) ?? [];
      // A `select` has no `kind`, and hears no event.
      if (rules.some(({ kind, answers }) => kind && !answers)) continue;
      const fact = `"${name}" has sent the event "${key}", which no rule hears.`;
      const answering = rules.filter(({ answers }) => answers);
      const finding = { code: 'unheard-event', name } as const;
      if (answering.length) {
        const message = `${fact} The answer rule of ${listObservers(answering)} takes only requests. Send "${key}" with request(), or use an ordinary rule.`;
        yield { ...finding, message, severity: 'warning' };
      } else {
        const advice = 'If nobody needs the event yet, all is well. Otherwise add a rule for it.';
        yield { ...finding, ...verdict(fact, guess(key), advice) };
      }
    }
  }
}

function adviceForUnanswered(hearers: readonly WiringRule[]): string {
  const hint = hearers.length
    ? ` The rule of ${listObservers(hearers)} only hears the request.`
    : '';
  return `If the answerer loads later, all is well. Otherwise give one observer the rule { answer: 'methodName' } or { answer: true }.${hint}`;
}

export function* unansweredRequests(page: Page): Iterable<Finding> {
  const guesserFor = createGuesser(page, ({ answers }) => !!answers);
  const waiting = countWaitingRequests();
  for (const source of page.sources) {
    const { name, requests = [], contract } = source;
    const counts = waiting.get(name);
    const byKey = rulesByKey(page, name);
    // A contract's request that only has a rule without `answer` is a mistake before it is ever sent.
    const heard = contract?.requests.filter((key) => byKey.has(key)) ?? [];
    // If the name crosses a link, the other end may answer. Only a request that still waits is
    // known to be unanswered.
    const keys = new Set([
      ...(isSent(source) || isRemote(source) ? [] : [...requests, ...heard]),
      ...(counts?.keys() ?? []),
    ]);
    if (!keys.size) continue;
    const guess = guesserFor(source);
    for (const key of keys) {
      const rules = byKey.get(key) ?? [];
      const answering = rules.filter(({ answers }) => answers);
      const count = counts?.get(key);
      const verb = count || requests.includes(key) ? 'has sent' : 'may send';
      const sent = `"${name}" ${verb} the request "${key}"`;
      const waits = count ? ` ${count} ${count > 1 ? 'are' : 'is'} waiting.` : '';
      const finding = { code: 'unanswered-request', name } as const;
      if (!answering.length) {
        const fact = `${sent}, which no rule on this page answers.${waits}`;
        yield { ...finding, ...verdict(fact, guess(key), adviceForUnanswered(rules)) };
      } else if (count) {
        const method = answering.find((rule) => rule.method)?.method;
        const lack = method ? `method "${method}"` : 'handler';
        const message = `${sent}, and ${listObservers(answering)} has not taken it.${waits} The answerer is not on the page yet, has no ${lack}, or its validator has refused.`;
        yield { ...finding, message, severity: 'info' };
      }
    }
  }
}

export function* mixedKeys({ sources, rulesBySource }: Page): Iterable<Finding> {
  for (const { name, keys, events, requests = [] } of sources) {
    const answered = rulesBySource.get(name)?.filter(({ answers }) => answers) ?? [];
    const asEvent = new Set(events);
    const asRequest = new Set([...requests, ...answered.map(({ key }) => key)]);
    for (const key of keys) {
      if (!asEvent.has(key) && !asRequest.has(key)) continue;
      const message = `The key "${key}" of "${name}" is used both as state and as ${asEvent.has(key) ? 'an event' : 'a request'}, so its observers cannot tell the two apart. Rename one of them.`;
      yield { code: 'mixed-key', severity: 'warning', name, message };
    }
  }
}
