import { expect } from '@open-wc/testing';
import { createRef } from 'react';
import { publish, store, wire } from 'strux/core';
import { kits, pairs, react } from '../support/kits.jsx';
import { expectOneLoop } from '../support/loops.js';
import { takeErrors, until } from '../support/page.js';
import { render } from '../support/react.jsx';

function definePlayer(kit, name, limit, takes) {
  function answer(_appState, _source, { turn }) {
    if (turn < limit.value) this.setState({ turn: turn + 1 });
  }
  return kit.define(name, { state: { turn: 0 }, takes: takes ?? answer });
}

async function inOneRoot(Ping, Pong) {
  const ping = createRef();
  render([<Ping key="ping" ref={ping} />, <Pong key="pong" />]);
  return ping.current;
}

const tables = [
  ...pairs.map(([first, second]) => ({
    label: `${first.label} and ${second.label}`,
    first,
    second,
    place: async (Ping, Pong) => (await second.place(Pong), first.place(Ping)),
  })),
  { label: 'classes in one React root', first: react, second: react, place: inOneRoot },
];

const lastTurn = () => Math.max(store.getState().Ping.turn, store.getState().Pong?.turn ?? 0);

beforeEach(() => void wire({ Ping: { Pong: { turn: true } }, Pong: { Ping: { turn: true } } }));

for (const { label, first, second, place } of tables) {
  describe(`an exchange between ${label}`, () => {
    const start = (limit) =>
      place(definePlayer(first, 'Ping', limit), definePlayer(second, 'Pong', limit));

    it('is stopped and named if it is endless, and the next fresh change works', async () => {
      const limit = { value: Infinity };
      const ping = await start(limit);
      await ping.set({ turn: 1 });
      await expectOneLoop('Ping → Pong → Ping');
      // The fresh change and 100 links were delivered, and the next was only stored.
      expect(lastTurn()).to.equal(102);

      limit.value = 1003;
      await ping.set({ turn: 1000 });
      await until(() => lastTurn() === 1003);
    });

    it('is left alone if it converges within 100 links, however often', async () => {
      const limit = { value: 0 };
      const ping = await start(limit);
      for (const turn of [1, 1001, 2001]) {
        limit.value = turn + 100;
        await ping.set({ turn });
        await until(() => lastTurn() === limit.value);
      }
      expect(takeErrors()).to.eql([]);
    });
  });
}

for (const kit of kits) {
  describe(`a loop through ${kit.label}`, () => {
    const afterUpdate = kit === react ? 'componentDidUpdate' : 'updated';

    async function start(takes, decorate = () => {}) {
      const types = ['Ping', 'Pong'].map((name) => definePlayer(kit, name, {}, takes));
      types.forEach(decorate);
      await kit.place(types[1]);
      await (await kit.place(types[0])).set({ turn: 1 });
    }

    it('is followed into a setState callback', async () => {
      await start(function (_appState, _source, { turn }) {
        this.setState(null, () => publish(this.constructor.struxName, { turn: turn + 1 }));
      });
      await expectOneLoop('Ping → Pong → Ping');
    });

    it(`is followed into ${afterUpdate}`, async () => {
      await start(
        function (_appState, _source, { turn }) {
          this.setState({ heard: turn });
        },
        (Type) => {
          Type.prototype[afterUpdate] = function () {
            if (this.state.heard >= this.state.turn) this.setState({ turn: this.state.heard + 1 });
          };
        },
      );
      await expectOneLoop('Ping → Pong → Ping');
    });

    it('is not mistaken for many fresh changes that are each answered', async () => {
      const limit = { value: Infinity };
      const ping = await kit.place(definePlayer(kit, 'Ping', limit, () => {}));
      await kit.place(definePlayer(kit, 'Pong', limit));
      for (let turn = 2; turn <= 300; turn += 2) {
        await ping.set({ turn });
        await until(() => lastTurn() === turn + 1);
      }
      expect(takeErrors()).to.eql([]);
    });
  });
}
