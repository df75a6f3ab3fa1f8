/**
 * Refuses a Vue that is too old, and holds what Vue 2.7 or 3.4 lacks. Import those names from here:
 * a named import from `vue` would fail before the check could say why.
 */
import * as Vue from 'vue';

// Vue 3.5 added this function.
if (!Vue.getCurrentWatcher) {
  throw new Error(
    `[strux] "strux/vue" needs Vue 3.5 or later, but found ${Vue.version}. Upgrade Vue, or use "strux/core".`,
  );
}

export const getCurrentWatcher = Vue.getCurrentWatcher;
export const queuePostFlushCb = Vue.queuePostFlushCb;
export const effect = Vue.effect;
export const stop = Vue.stop;
export const ssrContextKey = Vue.ssrContextKey;
export const toValue = Vue.toValue;
