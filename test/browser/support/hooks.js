import { wire } from 'strux/core';

/** Stands for a class in the kits of hooks. It has no rules of its own, so its name gets them. */
export function defineHooks(name, { state, takes, ...statics } = {}) {
  const { struxPublishInitial: publishInitial, struxShared: shared, struxKeys: keys } = statics;
  return {
    name,
    state,
    takes,
    options: { publishInitial, shared, keys },
    takesStateWhen: (rules, options) => wire({ [name]: rules }, options),
  };
}
