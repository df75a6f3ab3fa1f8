/** What a test can do at either end of a link. */
import { emit, exposeMethods, forget, observe, publish, request, store, wire } from 'strux/core';
import { link } from 'strux/link';
import { record, reset } from 'strux/testing';
import { runtime } from '../../../../src/core/runtime.ts';

export function createEnd(target, targetOptions, takeErrors) {
  const unlinks = [];
  const heard = [];
  const recording = record();
  return {
    emit,
    exposeMethods,
    forget,
    observe,
    publish,
    request,
    runtime,
    target,
    wire,
    /** For what a test keeps between two calls. */
    kept: {},
    state: () => store.getState(),
    link(options, through) {
      unlinks.push(
        through ? link(through, options) : link(target, { ...targetOptions, ...options }),
      );
    },
    unlink() {
      for (const unlink of unlinks.splice(0)) unlink();
    },
    unlinkOldest: () => unlinks.shift()(),
    listen(rules) {
      observe(rules, (appState, source, diff) => heard.push([source, diff]));
    },
    takeHeard: () => heard.splice(0),
    takeChanges: () => recording.changes.splice(0),
    takeErrors: () => takeErrors().map((error) => error.message),
    close() {
      this.unlink();
      recording.stop();
      reset({ rules: true });
    },
  };
}
