// A module without imports, which lets a bundler inline these.

/** The loop guard stops a chain past this many links. */
export const MAX_LINKS = 100;

/** It also stops one past this many changes from one origin, which a branching loop reaches first. */
export const MAX_CHANGES = 100_000;

/**
 * A chain that runs through a framework's updates pauses for a microtask after this many links.
 * Otherwise a renderer's own limit (50 nested updates in React) would end a converging exchange,
 * or end a loop before the guard can name it.
 */
export const LINKS_PER_PAUSE = 20;

/** How many names the runtime remembers. Instance names are unbounded, and the heap must not be. */
export const MAX_NAMES = 1000;
