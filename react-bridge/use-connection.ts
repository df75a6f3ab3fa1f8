import { useState } from 'react';
import { causes, hearEventsOfMount } from '../src/core/binding/index.js';
import type { Cause, MethodSet, Observer } from '../src/core/binding/index.js';
import { holdCause, isDeep, releaseCause } from './held-cause.js';
import { useInsertionEffect } from './needs-react-18.js';
import { useCommitEffect, useIsHydrating } from './use-commit-effect.js';

/** An extra render for the loop guard. One keeps `cause` current during effects, and the next ends that by `ticket`. */
interface Render {
  cause?: Cause | undefined;
  ticket?: number | undefined;
}

interface Connection {
  /** Gives core this render's functions. Each of them has to call `beforeCall` first. */
  declare(beforeCall: () => void): void;
  /** Returns true if the member has to `settle` after one more commit. */
  connect(): boolean;
  /** The member connects again whenever this text differs. */
  readonly shape: string;
}

/** Keeps the member of `useTakesState` or `useStruxMethods` connected while its component is mounted. */
export function useConnection(member: Observer | MethodSet, connection: Connection): void {
  const [render, setRender] = useState<Render>({});
  const isHydrating = useIsHydrating();
  if (!member.hasConnected) hearEventsOfMount(member);

  // Insertion effects precede all layout effects, in which other components publish.
  useInsertionEffect(() => {
    if (render.cause) render.ticket = holdCause(render.cause);
    connection.declare(() => {
      const cause = causes.current();
      // A handler or a method may set plain React state, which has no cause. A render in the same batch
      // carries the cause, so that the loop guard goes on counting.
      if (isDeep(cause)) setRender({ cause });
    });
  });
  // Keep this effect first, so that it runs in the commit that the next effect asks for.
  useCommitEffect(() => {
    const { cause, ticket } = render;
    render.cause = undefined;
    // React runs a commit's effects before it renders again, so one more render marks their end.
    if (cause) setRender((latest) => (latest === render ? { ticket } : latest));
    else releaseCause(ticket);
    member.settle();
  }, [member, render]);
  useCommitEffect(() => {
    if (!connection.connect()) return;
    // One more render would make React discard the server's HTML of a boundary that is still hydrating.
    if (isHydrating) void Promise.resolve().then(() => member.settle());
    else setRender((latest) => ({ ...latest }));
  }, [member, connection.shape]);
  useCommitEffect(() => () => member.disconnect(), [member]);
}
