import type { Post } from './format/messages.js';
import type { Problems } from './problems.js';
import type { NameLists, Received } from './registry/link-index.js';

/** What the parts of one connection share. */
export interface Context {
  /** The names that the connection carries. */
  readonly names: NameLists;
  readonly post: Post;
  readonly problems: Problems;
  /** The latest slice that has arrived for each name. Emptied when the connection ends. */
  readonly received: Map<string, Received>;
  /** Whether a name crosses this link, so that a chain of causes may name it at the other end. */
  readonly isLinked: (name: string) => boolean;
}
