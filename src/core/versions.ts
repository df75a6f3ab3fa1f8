/** The numbers by which copies of Strux decide whose engine runs. docs/maintaining/protocol.md has the rules. */

/** The protocol that this release's engine offers. An addition to the protocol raises it. */
export const OFFERED_PROTOCOL = 3;

/** The oldest protocol whose copies this engine serves, and whose engine it can take over from. */
export const OLDEST_PROTOCOL = 1;

/** The protocol that this copy's own code calls, whichever engine runs. */
export const NEEDED_PROTOCOL = 3;

/** Orders engines that offer the same protocol. Every release that changes `engine/` raises it. */
export const ENGINE_REVISION = 2;
