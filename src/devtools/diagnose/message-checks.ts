/** The checks of `diagnose` for events and requests. */
import { groupBy } from '../group-by.js';
import { countWaitingRequests, keyId } from '../wiring/sources.js';
import type { WiringRule, WiringSource } from '../wiring/wiring.js';
import { closestAmong } from './closest.js';
import { isRemote, isSent, list, verdict, type Finding, type Page } from './findings.js';

type Guess = (key: string) => string | undefined;

function observersIn(rules: readonly WiringRule[]): string {
  return list([...new Set(rules.map(({ observer }) => observer))]);
}

/**
 * Guesses which rule was meant for a message that has none. Only a rule that nothing else explains
 * is a candidate: one for a key that the source has never used, or for a source that is not there.
 */
function createGuesser(
  { sources, rules, rulesBySource }: Page,
  fits: (rule: WiringRule) => boolean,
): (source: WiringSource) => Guess {
  const unseen = new Set(
    sources.filter((source) => !source.seen && !isRemote(source)).map(({ name }) => name),
  );
  const orphans = rules.filter((rule) => fits(rule) && unseen.has(rule.source));
  const orphanIds = new Set(orphans.map(({ source, key }) => keyId(source, key)));
  const closestSource = closestAmong(new Set(orphans.map(({ source }) => source)));

  return ({ name, keys, events = [], requests = [] }) => {
    const used = new Set([...keys, ...events, ...requests]);
    const idle = rulesBySource.get(name)?.filter((rule) => fits(rule) && !used.has(rule.key));
    const closestKey = closestAmong(idle?.map(({ key }) => key) ?? []);
    return (key) => {
      const likelyKey = closestKey(key);
      if (likelyKey) return likelyKey;
      const likelySource = closestSource(name);
      return likelySource && orphanIds.has(keyId(likelySource, key)) ? likelySource : undefined;
    };
  };
}

function rulesByKey({ rulesBySource }: Page, source: string): Map<string, WiringRule[]> {
  return groupBy(rulesBySource.get(source) ?? [], ({ key }) => key);
}

export function* unheardEvents(page: Page): Iterable<Finding> {
  const guesserFor = createGuesser(page, ({ kind }) => !kind);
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
        const message = `${fact} The answer rule of ${observersIn(answering)} takes only requests. Send it with request(), or use an ordinary rule.`;
        yield { ...finding, message, severity: 'warning' };
      } else {
        const advice = 'If it is news for whoever may come to want it, all is well.';
        yield { ...finding, ...verdict(fact, guess(key), advice) };
      }
    }
  }
}

function adviceForUnanswered(hearers: readonly WiringRule[]): string {
  const hint = hearers.length
    ? ` An ordinary rule, as of ${observersIn(hearers)}, only hears it.`
    : '';
  return `If its answerer loads later, all is well. Otherwise give one observer { answer: true } for it.${hint}`;
}

export function* unansweredRequests(page: Page): Iterable<Finding> {
  const guesserFor = createGuesser(page, ({ answers }) => !!answers);
  const waiting = countWaitingRequests();
  for (const source of page.sources) {
    const { name, requests = [] } = source;
    const counts = waiting.get(name);
    // If the name crosses a link, the other end may answer. Only a request that still waits is
    // known to be unanswered.
    const keys = new Set([
      ...(isSent(source) || isRemote(source) ? [] : requests),
      ...(counts?.keys() ?? []),
    ]);
    if (!keys.size) continue;
    const byKey = rulesByKey(page, name);
    const guess = guesserFor(source);
    for (const key of keys) {
      const rules = byKey.get(key) ?? [];
      const answering = rules.filter(({ answers }) => answers);
      const count = counts?.get(key);
      const sent = `"${name}" has sent the request "${key}"`;
      const waits = count ? ` ${count} ${count > 1 ? 'are' : 'is'} waiting.` : '';
      const finding = { code: 'unanswered-request', name } as const;
      if (!answering.length) {
        const fact = `${sent}, which no rule on this page answers.${waits}`;
        yield { ...finding, ...verdict(fact, guess(key), adviceForUnanswered(rules)) };
      } else if (count) {
        const message = `${sent}, and ${observersIn(answering)} has not taken it.${waits} The answerer is not on the page yet, has no handler, or its validator has refused.`;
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
      yield {
        code: 'mixed-key',
        severity: 'warning',
        name,
        message: `The key "${key}" of "${name}" is used both as state and as ${asEvent.has(key) ? 'an event' : 'a request'}, and a handler cannot tell which it has got. Rename one of them.`,
      };
    }
  }
}
