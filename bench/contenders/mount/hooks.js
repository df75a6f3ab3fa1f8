import { useStruxState, useTakesState } from 'strux/react-bridge';
import { distinct } from '../distinct.js';
import { show } from '../react/tree.js';
import { mountOf } from './react-root.js';

function define({ show, useStruxState, useTakesState, kind }) {
  const name = `Observer${kind}`;
  return () => {
    const [{ count }, setState] = useStruxState(name, { count: 0 });
    useTakesState({ Source: { count: true } }, (appState, source, diff) => setState(diff));
    return show(count);
  };
}

export const mount = mountOf(distinct(define, { show, useStruxState, useTakesState }));
