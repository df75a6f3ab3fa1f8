import { expect } from '@open-wc/testing';
import { h, nextTick, onMounted, onUpdated, ref, render, watch, watchEffect } from 'vue';
import {
  emit,
  observe,
  publish,
  store,
  useStruxState,
  useStruxValue,
  useTakesState,
} from 'strux/vue';
import { expectOneLoop } from '../support/loops.js';
import { afterTest, container, settled } from '../support/page.js';
import { inScope, mountApp } from '../support/vue.js';

/** The ways to learn the other side's turn, each as a getter. */
const inputs = {
  useStruxValue(other) {
    const turn = useStruxValue(other, 'turn');
    return () => turn.value;
  },
  'a ref that a handler sets'(other) {
    const turn = ref();
    useTakesState(
      { [other]: { turn: true } },
      (_appState, _source, diff) => (turn.value = diff.turn),
    );
    return () => turn.value;
  },
  'state that a plain observer sets'(other) {
    const state = useStruxState(`${other}/heard`, { turn: undefined }, { keys: [] });
    afterTest(
      observe({ [other]: { turn: true } }, (_appState, _source, diff) => (state.turn = diff.turn)),
    );
    return () => state.turn;
  },
};

/** The ways to react to it. Each may return a render function. */
const reactions = {
  watch: (read, reply) => void watch(read, reply),
  watchEffect: (read, reply) => void watchEffect(() => reply(read())),
  'a post watcher': (read, reply) => void watch(read, reply, { flush: 'post' }),
  onUpdated: (read, reply) => (onUpdated(() => reply(read())), read),
  "a child's watcher"(read, reply) {
    const Child = {
      props: ['turn'],
      setup: (props) => (watch(() => props.turn, reply), () => null),
    };
    return () => h(Child, { turn: read() });
  },
};

const outputs = {
  state(name) {
    const state = useStruxState(name, { turn: 0 });
    return (turn) => (state.turn = turn);
  },
  publish: (name) => (turn) => publish(name, { turn }),
};

for (const [inputLabel, input] of Object.entries(inputs)) {
  for (const [reactionLabel, react] of Object.entries(reactions)) {
    for (const [outputLabel, output] of Object.entries(outputs)) {
      describe(`an exchange from ${inputLabel}, through ${reactionLabel}, to ${outputLabel}`, () => {
        function start(limit) {
          for (const [name, other] of [
            ['Ping', 'Pong'],
            ['Pong', 'Ping'],
          ]) {
            mountApp(() => {
              const send = output(name);
              return react(input(other), (turn) => turn < limit && send(turn + 1)) ?? (() => null);
            });
          }
        }

        it('is stopped and named if it is endless', async () => {
          start(5000);
          publish('Ping', { turn: 1 });
          await expectOneLoop(/P[io]ng → P[io]ng → P[io]ng/);
          expect(store.getState().Ping.turn).to.be.below(110);
        });

        it('is left alone if it converges', async () => {
          start(91);
          publish('Ping', { turn: 1 });
          await settled();
          expect(store.getState().Ping.turn).to.equal(91);
        });
      });
    }
  }
}

for (const [label, output] of Object.entries(outputs)) {
  it(`stops a loop through watchers of no component, to ${label}`, async () => {
    for (const [name, other] of [
      ['Ping', 'Pong'],
      ['Pong', 'Ping'],
    ]) {
      inScope(() => {
        const send = output(name);
        watch(useStruxValue(other, 'turn'), (turn) => turn < 5000 && send(turn + 1));
      });
    }
    publish('Ping', { turn: 1 });
    await expectOneLoop(/(Ping → Pong → Ping|Pong → Ping → Pong)/);
    expect(store.getState().Ping.turn).to.be.below(110);
  });

  it(`stops a loop through a child that is mounted anew, to ${label}`, async () => {
    const Child = {
      props: ['turn'],
      setup({ turn = 0 }) {
        const send = output('Ping');
        onMounted(() => turn < 1000 && send(turn + 1));
        return () => null;
      },
    };
    mountApp(() => {
      const turn = useStruxValue('Ping', 'turn');
      return () => h(Child, { key: turn.value, turn: turn.value });
    });
    await expectOneLoop('Ping → Ping');
  });
}

describe('no loop is seen in', () => {
  const MANY = 400;

  /** A Vue observer of `Log`, which renders nothing, so that Vue's own limit is not met. */
  function hearLog() {
    const heard = [];
    inScope(() =>
      useTakesState({ Log: { line: true } }, (_appState, _source, { line }) => heard.push(line)),
    );
    return heard;
  }

  const pauses = {
    'a microtask': () => undefined,
    'a tick': nextTick,
  };
  for (const [label, pause] of Object.entries(pauses)) {
    it(`fresh changes that are ${label} apart`, async () => {
      const heard = hearLog();
      const log = inScope(() => useStruxState('Log', { line: 0 }));
      for (let line = 1; line <= MANY; line++) {
        if (line > MANY / 2) log.line = line;
        else publish('Log', { line });
        await pause();
      }
      await settled();
      expect(heard.at(-1)).to.equal(MANY);
    });
  }

  it('many rows whose watchers each send once', async () => {
    const heard = hearLog();
    const round = ref(0);
    const Row = { setup: () => (watch(round, () => emit('Log', 'line')), () => null) };
    mountApp(() => () => Array.from({ length: MANY }, () => h(Row)));
    round.value++;
    await settled();
    expect(heard).to.have.length(MANY);
  });

  it('many islands that each publish as they mount', async () => {
    const heard = hearLog();
    for (let line = 1; line <= MANY; line++) {
      mountApp(() => {
        const log = useStruxState('Log', { line: 0 });
        onMounted(() => (log.line = line));
        return () => null;
      });
    }
    await settled();
    expect(heard).to.have.length(MANY);
  });

  it('fresh changes that are each followed by a synchronous render', async () => {
    const heard = hearLog();
    const host = container();
    for (let line = 1; line <= MANY; line++) {
      publish('Log', { line });
      render(h('p', line), host);
    }
    await settled();
    expect(heard).to.have.length(MANY);
  });
});
