/** The checks of `diagnose` for secrets, and for what `persist` saves. */
import type { Member } from '../../core/protocol/index.js';
import { runtime } from '../../core/runtime.js';
import { kindOf } from '../../core/util/member-kind.js';
import { PLACES } from '../wiring/labels.js';
import type { WiringSource } from '../wiring/wiring.js';
import { closestAmong } from './closest.js';
import { isKnown, isRemote, isSent, verdict, type Finding, type Page } from './findings.js';
import { looksSecret } from './secrets.js';

/** What is published under a key, or else what was saved, or what an instance starts with. */
function knownValue(name: string, key: string): unknown {
  const states = [
    runtime.getSlice(name),
    ...Array.from(runtime.keepers.get(name) ?? [], ({ saved }) => saved),
    ...Array.from(runtime.instancesOf(name), ({ initialState }) => initialState),
  ];
  return states.find((state) => state && Object.hasOwn(state, key))?.[key];
}

function savedKeysOf({ saved = [] }: WiringSource): Set<string> {
  return new Set(saved.flatMap(({ keys }) => keys));
}

/** The saved keys that look secret. An empty key counts too, since its first value is saved at once. */
function savedSecretsOf(source: WiringSource): string[] {
  return [...savedKeysOf(source)].filter((key) => looksSecret(key, knownValue(source.name, key)));
}

/** Reports a saved secret even if a rule or a link needs it, because saved data outlasts the page. */
export function* savedSecrets({ sources }: Page): Iterable<Finding> {
  for (const source of sources) {
    const { name, saved = [] } = source;
    for (const key of savedSecretsOf(source)) {
      const savings = saved.filter(({ keys }) => keys.includes(key));
      const places = new Set(savings.map(({ storage }) => PLACES[storage]));
      const message = `"${name}" saves the key "${key}", which looks like a secret, in ${[...places].join(' and ')}. Any script of the origin can read the browser's storage. Leave the key out of persist's keys, and call clear("${name}") to remove what is saved.`;
      yield { code: 'exposed-secret', severity: 'warning', name, message };
    }
  }
}

function howToWithhold(source: WiringSource, members: readonly Member[]): string {
  if (isRemote(source))
    return "Leave the key out at the link's other end, with struxKeys or the keys option of useStruxState.";
  if (members.some((member) => kindOf(member) === 'class' && member.published)) {
    return 'List only the keys that others need in its static struxKeys.';
  }
  if (members.some((member) => member.published)) {
    return 'List only the keys that others need in the keys option of its useStruxState.';
  }
  return "Leave the key out of publish(), or of a component's struxKeys or useStruxState's keys.";
}

export function* exposedSecrets({
  sources,
  rulesBySource,
  membersByName,
}: Page): Iterable<Finding> {
  for (const source of sources) {
    const { name } = source;
    const readers = rulesBySource.get(name)?.filter(({ answers }) => !answers);
    const read = new Set(readers?.map(({ key }) => key));
    const saved = savedSecretsOf(source);
    const secrets = Object.entries(runtime.getSlice(name) ?? {})
      .filter(([key, value]) => !read.has(key) && !saved.includes(key) && looksSecret(key, value))
      .map(([key]) => key);
    if (!secrets.length) continue;
    const advice = howToWithhold(source, membersByName.get(name) ?? []);
    const [severity, caveat] = isSent(source)
      ? ([
          'info',
          ' A link sends this name, so all is well if the other end needs the key.',
        ] as const)
      : (['warning', ''] as const);
    for (const key of secrets) {
      const message = `"${name}" publishes the key "${key}", which looks like a secret. No rule reads it, but any script on the page can. ${advice}${caveat}`;
      yield { code: 'exposed-secret', severity, name, message };
    }
  }
}

/** `persist` usually runs before its source has loaded, so report only what looks like a typo. */
export function* misspeltSaves({ sources, rulesBySource }: Page): Iterable<Finding> {
  const saving = sources.filter(({ saved }) => saved);
  if (!saving.length) return;
  const unsaved = sources.filter((source) => !source.saved && isKnown(source));
  const closestName = closestAmong(unsaved.map(({ name }) => name));
  for (const source of saving) {
    const { name, contract } = source;
    const keys = [...source.keys, ...(contract?.keys ?? [])];
    // A name or key that a rule waits for is left to the checks of rules.
    const rules = rulesBySource.get(name);
    const likelyName = !rules && !isKnown(source) && closestName(name);
    if (likelyName) {
      const fact = `persist() saves "${name}", but nothing on this page has had that name.`;
      yield { code: 'unknown-source', name, ...verdict(fact, likelyName) };
    }
    const savedKeys = savedKeysOf(source);
    const closestKey = closestAmong(keys.filter((key) => !savedKeys.has(key)));
    for (const key of savedKeys) {
      if (keys.includes(key) || rules?.some((rule) => rule.key === key)) continue;
      const likelyKey = closestKey(key);
      if (!likelyKey) continue;
      const fact = `persist() saves the key "${key}", which "${name}" has not published.`;
      yield { code: 'unknown-key', name, ...verdict(fact, likelyKey) };
    }
  }
}
