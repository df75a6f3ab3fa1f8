/** Compares two structured clones by content, since a handshake brings new objects for old values. */
import { tagOf } from '../../core/util/checks.js';
import { addToGroup } from '../../core/util/collections.js';

/** The parts of a structured clone, in order. `undefined` if they cannot be read, as in a `Blob`. */
function partsOf(value: object): ArrayLike<unknown> | undefined {
  // A buffer that has been transferred has no length, and throws when it is read.
  if (ArrayBuffer.isView(value)) {
    const { buffer } = value;
    return buffer.byteLength ? new Uint8Array(buffer, value.byteOffset, value.byteLength) : [];
  }
  switch (tagOf(value).slice('[object '.length, -1)) {
    case 'Object':
      return Object.entries(value).flat();
    case 'Array':
      return [(value as unknown[]).length, ...Object.entries(value).flat()];
    case 'Map':
      return [...(value as Map<unknown, unknown>)].flat();
    case 'Set':
      return [...(value as Set<unknown>)];
    case 'ArrayBuffer':
      return (value as ArrayBuffer).byteLength ? new Uint8Array(value as ArrayBuffer) : [];
    case 'Date':
    case 'Boolean':
    case 'Number':
    case 'BigInt':
    case 'String':
      return [value.valueOf()];
    case 'RegExp':
      return [(value as RegExp).source, (value as RegExp).flags];
    case 'Error':
      return [(value as Error).name, (value as Error).message, (value as Error).cause];
    default:
      return undefined;
  }
}

/** The visible properties of a `Blob` or a `File`, whose content cannot be read at once. */
function outlineOf(value: object): ArrayLike<unknown> {
  const { size, type, name, lastModified } = value as Partial<File>;
  return [size, type, name, lastModified];
}

/** Whether two structured clones have the same content. False if some of it cannot be read. */
export function equalClones(first: unknown, second: unknown): boolean {
  return haveEqualParts(first, second, partsOf);
}

/** Like `equalClones`, but two blobs or files count as equal if their visible properties are. */
export function lookAlike(first: unknown, second: unknown): boolean {
  return haveEqualParts(first, second, (value) => partsOf(value) ?? outlineOf(value));
}

function haveEqualParts(first: unknown, second: unknown, split: typeof partsOf): boolean {
  const met = new Map<unknown, Set<unknown>>();
  // A list of pairs, since recursion would overflow the stack on a long chain of objects.
  const pending = [[first, second]];
  for (const [left, right] of pending) {
    if (Object.is(left, right) || met.get(left)?.has(right)) continue;
    if (Object(left) !== left || Object(right) !== right) return false;
    if (tagOf(left) !== tagOf(right)) return false;
    addToGroup(met, left, right);

    const leftParts = split(left as object);
    const rightParts = split(right as object);
    if (!leftParts || leftParts.length !== rightParts?.length) return false;
    for (let index = 0; index < leftParts.length; index++) {
      const isSame = Object.is(leftParts[index], rightParts[index]);
      if (!isSame && typeof leftParts[index] !== 'object') return false;
      if (!isSame) pending.push([leftParts[index], rightParts[index]]);
    }
  }
  return true;
}
