import { expect } from '@open-wc/testing';
import { useEffect } from 'react';
import { flushSync } from 'react-dom';
import { observe, publish, wire } from 'strux/core';
import { useStruxState, useTakesState } from 'strux/react-bridge';
import { link } from 'strux/link';
import { runtime } from '../../../src/core/runtime.ts';
import { allKits, lit, react } from '../support/kits.jsx';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, nextTask } from '../support/page.js';
import { render } from '../support/react.jsx';

for (const kit of allKits) {
  describe(`a batch of ${kit.label} with a caused update and a fresh one`, () => {
    /** Returns the depth of the change that the two updates become. */
    async function depthOf(caused, fresh) {
      wire({ Cart: { Server: { turn: true } } });
      const cart = await kit.place(
        kit.define('Cart', {
          state: { count: 0, total: 0, reply: 0 },
          takes: () => cart.setState(caused),
        }),
      );
      let depth;
      observe({ Cart: { count: ['always', true], total: true } }, () => {
        depth = runtime.current.cause.depth;
      });
      publish('Server', { turn: 1 });
      await cart.set(fresh);
      return depth;
    }

    it('starts a new chain if only the fresh one changes a key that a rule names', async () => {
      expect(await depthOf({ reply: 1, total: 0 }, { count: 1 })).to.equal(0);
    });

    it('keeps its cause if the caused one changes such a key', async () => {
      expect(await depthOf({ total: 1 }, { count: 1 })).to.equal(1);
    });

    it('keeps its cause if the fresh one changes nothing', async () => {
      expect(await depthOf({ reply: 1 }, { count: 0 })).to.equal(1);
    });

    it('keeps its cause if a link sends the name, since the far rules are unknown', async () => {
      const { port1 } = new MessageChannel();
      afterTest(link(port1, { send: ['Cart'] }));
      expect(await depthOf({ reply: 1 }, { count: 1 })).to.equal(1);
    });
  });

  describe(`a loop through ${kit.label}`, () => {
    it('is stopped although its handlers also set state after an await', async () => {
      wire({ Ping: { Pong: { turn: true } }, Pong: { Ping: { turn: true } } });
      let loads = 0;
      async function takes(_appState, _source, { turn }) {
        // Queued first, so that it joins the batch of the update below.
        const loaded = Promise.resolve().then(() =>
          this.setState({ loading: false, loads: ++loads }),
        );
        if (turn < 1000) this.setState({ turn: turn + 1, loading: true });
        await loaded;
      }
      const state = { turn: 0 };
      await kit.place(kit.define('Pong', { state, takes }));
      await (await kit.place(kit.define('Ping', { state, takes }))).set({ turn: 1 });
      await expectOneLoop(/P[io]ng → P[io]ng/);
    });

    it('is not mistaken for fresh changes that each share a batch with a reply', async () => {
      wire({ Input: { Server: { reply: true } } });
      const input = await kit.place(
        kit.define('Input', { takes: (_appState, _source, diff) => input.setState(diff) }),
      );
      const causes = [];
      observe({ Input: { text: true } }, () => causes.push(runtime.current.cause));
      for (let text = 1; text <= 120; text++) {
        flushSync(() => {
          runtime.withCause(causes.at(-1), () => publish('Server', { reply: text }));
          input.setState({ text });
        });
        await nextTask();
      }
      expect(causes.map(({ depth }) => depth)).to.eql(Array(120).fill(0));
    });
  });
}

describe('a loop whose handlers also set state after an await', () => {
  const state = { input: 0, turn: 0 };
  async function takes(_appState, _source, { turn }) {
    const loaded = Promise.resolve().then(() => this.setState({ loading: false }));
    if (turn < 1000) this.setState({ input: turn, loading: true });
    await loaded;
  }
  function derive({ state: { input, turn } }, setState) {
    if (input && turn !== input + 1) setState({ turn: input + 1 });
  }
  function deriving(kit, method) {
    return (name) =>
      kit.place(
        class extends kit.define(name, { state, takes }) {
          [method]() {
            derive(this, (patch) => this.setState(patch));
          }
        },
      );
  }
  function Hooks({ name }) {
    const [current, setState] = useStruxState(name, state);
    useTakesState({}, takes.bind({ setState }), { name });
    useEffect(() => derive({ state: current }, setState));
    return null;
  }
  const players = {
    willUpdate: deriving(lit, 'willUpdate'),
    updated: deriving(lit, 'updated'),
    componentDidUpdate: deriving(react, 'componentDidUpdate'),
    useEffect: (name) => render(<Hooks name={name} />),
  };

  for (const [where, place] of Object.entries(players)) {
    it(`is stopped if ${where} derives the key that the rules name`, async () => {
      wire({ Ping: { Pong: { turn: true } }, Pong: { Ping: { turn: true } } });
      await Promise.all([place('Ping'), place('Pong')]);
      publish('Ping', { turn: 1 });
      await expectOneLoop(/P[io]ng → P[io]ng/);
    });
  }
});
