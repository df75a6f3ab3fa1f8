/** Takes the place of the browser suite's extra-kits.js. */
import { signal } from '@angular/core';
import { injectStruxMethods, injectStruxState, injectTakesState } from 'strux/angular';
import { defineHooks } from '../../../browser/support/hooks.js';
import { nextTask } from '../../../browser/support/page.js';
import { component, label, startApp } from './app.js';

let app;
let setUp;
const Host = component(() => setUp());

const angular = {
  label,
  define: defineHooks,
  /** `update` spreads the keys that it does not mean, so it names none. */
  ignoresEqualValues: true,
  isNeverAway: true,
  async place({ name, state = {}, takes, methodsOf, options }, ownName) {
    if (!app || app.ref.destroyed) app = await startApp();
    const struxName = signal(ownName ?? name);
    let stateSignal;
    const instance = {
      heard: [],
      get state() {
        return stateSignal();
      },
      setState: (update) =>
        stateSignal.update((now) => {
          const patch = typeof update === 'function' ? update(now) : update;
          return patch ? { ...now, ...patch } : now;
        }),
      set: (update) => (instance.setState(update), new Promise((done) => queueMicrotask(done))),
      rename: (next) => (struxName.set(next), app.tick()),
    };
    setUp = () => {
      stateSignal = injectStruxState(struxName, state, options);
      const handler = (...args) => (
        instance.heard.push(args.slice(1)),
        takes?.apply(instance, args)
      );
      injectTakesState({}, handler, { name: struxName });
      if (methodsOf) injectStruxMethods(struxName, methodsOf(instance));
    };
    const mounted = app.mount(Host);
    instance.leave = () => mounted.destroy();
    await nextTask();
    return instance;
  },
};

export const extraKits = [angular];

/** The last two are tests that put all kits on one page. */
const INVOLVES_ANGULAR = /Angular|any interleaving|mounted components/;

/** The runner would count a test that Mocha's `grep` leaves out as failed. */
function narrow(suite) {
  suite.tests = suite.tests.filter((test) => INVOLVES_ANGULAR.test(test.fullTitle()));
  suite.suites.forEach(narrow);
}

before(function () {
  narrow(this.test.parent);
});
