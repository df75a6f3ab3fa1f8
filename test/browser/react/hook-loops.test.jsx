import { expect } from '@open-wc/testing';
import { useEffect, useLayoutEffect } from 'react';
import { flushSync } from 'react-dom';
import {
  observe,
  publish,
  store,
  useStruxState,
  useStruxValue,
  useTakesState,
} from 'strux/react-bridge';
import { expectOneLoop } from '../support/loops.js';
import { takeErrors, until } from '../support/page.js';
import { render } from '../support/react.jsx';

const effects = { useEffect, useLayoutEffect };

/** Each answers the other side's turn with the next, up to `limit`. */
const players = {
  'useTakesState and useStruxState'({ name, other, limit }) {
    const [, setState] = useStruxState(name, { turn: 0 });
    useTakesState({ [other]: { turn: (now) => now < limit } }, (_appState, _source, { turn }) =>
      setState({ turn: turn + 1 }),
    );
    return null;
  },
};

for (const [effect, useAnyEffect] of Object.entries(effects)) {
  for (const setter of ['publish', 'useStruxState']) {
    players[`useStruxValue, ${effect} and ${setter}`] = ({ name, other, limit }) => {
      const [, setState] = useStruxState(name, { turn: 0 });
      const turn = useStruxValue(other, 'turn');
      useAnyEffect(() => {
        if (!(turn < limit)) return;
        if (setter === 'publish') publish(name, { turn: turn + 1 });
        else setState({ turn: turn + 1 });
      }, [turn]);
      return null;
    };
  }
  players[`useTakesState, useStruxState and ${effect}`] = ({ name, other, limit }) => {
    const [{ turn }, setState] = useStruxState(`${name}Inbox`, {}, { keys: [] });
    useTakesState({ [other]: { turn: true } }, (_appState, _source, diff) => setState(diff));
    useAnyEffect(() => {
      if (turn < limit) publish(name, { turn: turn + 1 });
    }, [turn]);
    return null;
  };
}

const lastTurn = () => Math.max(store.getState().Ping.turn, store.getState().Pong?.turn ?? 0);

for (const [label, Player] of Object.entries(players)) {
  for (const roots of ['one root', 'two roots']) {
    describe(`an exchange through ${label} in ${roots}`, () => {
      function start(limit) {
        const sides = [
          <Player key="ping" name="Ping" other="Pong" limit={limit} />,
          <Player key="pong" name="Pong" other="Ping" limit={limit} />,
        ];
        if (roots === 'one root') render(sides);
        else sides.forEach((side) => render(side));
        publish('Ping', { turn: 1 });
      }

      it('is stopped and named if it is endless', async () => {
        // The limit only keeps a broken guard from freezing the run.
        start(1000);
        await expectOneLoop('Ping → Pong → Ping');
        expect(lastTurn()).to.equal(102);
      });

      it('is left alone if it converges', async () => {
        start(90);
        await until(() => lastTurn() === 90);
        expect(takeErrors()).to.eql([]);
      });
    });
  }
}

it('does not take a long run of flushed changes for a loop', () => {
  let deliveries = 0;
  observe({ Cart: { count: true } }, () => deliveries++);
  function Cart({ expose }) {
    expose(useStruxState('Cart', { count: 0 })[1]);
    return useStruxValue('Cart', 'count');
  }
  let setState;
  const { host } = render(<Cart expose={(setter) => (setState = setter)} />);
  for (let count = 1; count <= 300; count++) flushSync(() => publish('Cart', { count }));
  for (let count = 301; count <= 600; count++) flushSync(() => setState({ count }));
  expect([host.textContent, deliveries]).to.eql(['600', 600]);
});
