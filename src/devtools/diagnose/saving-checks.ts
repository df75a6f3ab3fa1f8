/** The checks of `diagnose` that concern `persist`. */
import { runtime } from '../../core/runtime.js';
import { placeOf, savedKeysOf } from '../wiring/saving.js';
import type { WiringSource } from '../wiring/wiring.js';
import { closestAmong } from './closest.js';
import { isRemote, verdict, type Finding, type Page } from './findings.js';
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

/**
 * The saved keys that look secret. A key without a value counts too: once it has one, the secret is
 * already in storage.
 */
export function savedSecretsOf(source: WiringSource): string[] {
  return [...savedKeysOf(source)].filter((key) => looksSecret(key, knownValue(source.name, key)));
}

/** Reports a saved secret even if a rule or a link needs it, because saved data outlasts the page. */
export function* savedSecrets({ sources }: Page): Iterable<Finding> {
  for (const source of sources) {
    const { name, saved } = source;
    if (!saved) continue;
    for (const key of savedSecretsOf(source)) {
      const places = new Set(saved.filter(({ keys }) => keys.includes(key)).map(placeOf));
      yield {
        code: 'exposed-secret',
        severity: 'warning',
        name,
        message: `"${name}" saves the key "${key}", which looks like a secret, in ${[...places].join(' and ')}. Any script of the origin can read the browser's storage. Leave it out of persist's keys, and call clear("${name}") to remove what is saved.`,
      };
    }
  }
}

/**
 * `persist` usually runs before its source has loaded, so report only a name or key that looks like
 * a typo.
 */
export function* misspeltSaves({ sources, rulesBySource }: Page): Iterable<Finding> {
  const saving = sources.filter(({ saved }) => saved);
  if (!saving.length) return;
  const unsaved = sources.filter((source) => !source.saved && (source.seen || isRemote(source)));
  const closestName = closestAmong(unsaved.map(({ name }) => name));
  for (const source of saving) {
    const { name, keys, seen } = source;
    // A name or key that a rule waits for is left to the checks of rules.
    const rules = rulesBySource.get(name);
    const likelyName = !seen && !rules && !isRemote(source) && closestName(name);
    if (likelyName) {
      const fact = `persist() saves "${name}", which has no state and has had no instance.`;
      yield { code: 'unknown-source', name, ...verdict(fact, likelyName, '') };
    }
    const savedKeys = savedKeysOf(source);
    const closestKey = closestAmong(keys.filter((key) => !savedKeys.has(key)));
    for (const key of savedKeys) {
      if (keys.includes(key) || rules?.some((rule) => rule.key === key)) continue;
      const likelyKey = closestKey(key);
      if (!likelyKey) continue;
      const fact = `persist() saves the key "${key}", which "${name}" has not published.`;
      yield { code: 'unknown-key', name, ...verdict(fact, likelyKey, '') };
    }
  }
}
