import { wire } from 'strux/core';

/** Stands for a class in the kits of hooks. It has no rules of its own, so its name gets them. */
export function defineHooks(name, { state, takes, methods, ...statics } = {}) {
  const { struxPublishInitial: publishInitial, struxShared: shared, struxKeys: keys } = statics;
  return {
    name,
    state,
    takes,
    /** The methods, with `this` as in a class. Only a component that has some calls its methods hook. */
    methodsOf:
      methods &&
      ((instance) =>
        Object.fromEntries(
          Object.entries(methods).map(([key, method]) => [key, method.bind(instance)]),
        )),
    options: { publishInitial, shared, keys },
    takesStateWhen: (rules, options) => wire({ [name]: rules }, options),
  };
}
