import { expect } from '@open-wc/testing';
import { afterTest } from '../support/page.js';
import { createFrame, pairWith, shareHost, startFrame, startWorker } from './support/pair.js';

function linkShell(end) {
  end.link({ send: ['Cart'], receive: ['Payment'] });
}

function linkFrame(end) {
  end.link({ send: ['Payment'], receive: ['Cart'] });
}

for (const [kind, start] of [
  ['a worker', startWorker],
  ['a frame', startFrame],
]) {
  describe(`the handshake with ${kind}`, () => {
    const createPair = shareHost(start);
    const both = { Cart: { count: 1 }, Payment: { paid: false } };
    let end, near, far, settle, arrived;

    beforeEach(async () => {
      ({ end, near, far, settle, arrived } = createPair());
      end.publish('Cart', { count: 1 });
      await far((other) => other.publish('Payment', { paid: false }));
    });

    for (const [order, linkBoth] of Object.entries({
      'this end starts first': () =>
        near(linkShell)
          .then(settle)
          .then(() => far(linkFrame)),
      'the other end starts first': () => far(linkFrame).then(() => near(linkShell)),
      'both start together': () => Promise.all([far(linkFrame), near(linkShell)]),
    })) {
      it(`brings the current state once, and ends, when ${order}`, async () => {
        await linkBoth();
        await settle();
        expect([end.state(), await far((other) => other.state())]).to.eql([both, both]);
        expect(arrived.splice(0).filter(([, , type]) => type === 'state')).to.have.length(1);
        await settle();
        expect(arrived).to.eql([]);
      });
    }

    for (const side of ['near', 'far']) {
      it(`brings only what changed while the ${side} end was unlinked`, async () => {
        await far((other) => other.publish('Payment', { cards: [{ id: 1 }], total: NaN }));
        await Promise.all([near(linkShell), far(linkFrame)]).then(settle);
        const { cards } = end.state().Payment;
        const [run, relink] = side === 'near' ? [near, linkShell] : [far, linkFrame];
        end.takeChanges();

        await run((one) => one.unlink());
        await run(relink).then(settle);
        expect(end.takeChanges()).to.eql([]);

        end.listen({ Payment: { cards: true, paid: true } });
        await run((one) => one.unlink());
        await far((other) => other.publish('Payment', { paid: true })).then(settle);
        expect(end.takeHeard()).to.eql([]);
        await run(relink).then(settle);
        expect(end.takeHeard()).to.eql([['Payment', { paid: true }]]);
        expect(end.state().Payment.cards).to.equal(cards);
      });
    }

    it('drops a name that was forgotten while the ends were apart', async () => {
      await Promise.all([near(linkShell), far(linkFrame)]).then(settle);
      end.unlink();
      await far((other) => other.forget('Payment'));
      expect(end.state()).to.eql(both);
      await near(linkShell).then(settle);
      expect(end.state()).to.eql({ Cart: both.Cart });
    });

    it('leaves out what cannot be cloned, and reports it once however often it repeats', async () => {
      end.publish('Cart', { button: document.body, onPay() {}, total: 5 });
      linkShell(end);
      for (let round = 0; round < 2; round++) {
        await far((other) => other.unlink());
        await far(linkFrame).then(settle);
      }
      expect(await far((other) => other.state().Cart)).to.eql({ count: 1, total: 5 });
      expect(end.takeErrors().map((text) => text.split(' ')[1])).to.eql([
        'Cart.button',
        'Cart.onPay',
      ]);
    });
  });
}

describe('a link to an iframe element', () => {
  let host, end, far, settle;

  async function load(work) {
    const started = host.started();
    work();
    await started;
    await far(linkFrame).then(settle);
  }

  beforeEach(async () => {
    host = createFrame();
    afterTest(host.stop);
    ({ end, far, settle } = pairWith(host));
    end.publish('Cart', { count: 1 });
    linkShell(end);
    await load(() => document.body.append(host.target));
  });

  it('may be made before the element is attached, and follows it when it is moved', async () => {
    expect(await far((other) => other.state())).to.eql({ Cart: { count: 1 } });
    await load(() => {
      host.target.remove();
      end.publish('Cart', { count: 2 });
      document.body.append(host.target);
    });
    expect(await far((other) => other.state())).to.eql({ Cart: { count: 2 } });
  });

  it('invents no change when the frame reloads and publishes the same again', async () => {
    const publishCards = (other) => other.publish('Payment', { cards: [{ id: 1 }] });
    await far(publishCards);
    end.takeChanges();
    const started = host.started();
    host.target.contentWindow.location.reload();
    await started;
    await far(publishCards);
    await far(linkFrame).then(settle);
    expect(end.takeChanges()).to.eql([]);
    expect(await far((other) => other.state())).to.eql(end.state());
  });

  it("posts nothing but a hello to the frame's next page until that asks", async () => {
    const started = host.started();
    host.target.contentWindow.location.reload();
    await started;
    await far((other) => {
      other.kept.arrived = [];
      addEventListener('message', ({ data }) => data.call ?? other.kept.arrived.push(data));
    });
    end.publish('Cart', { count: 2 });
    const arrived = await far((other) => other.kept.arrived);
    expect(arrived.filter(([, , type]) => type !== 'hello')).to.eql([]);
  });

  it('catches up when this page comes back from the back-forward cache', async () => {
    dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true }));
    await far((other) => other.publish('Payment', { paid: true }));
    dispatchEvent(new PageTransitionEvent('pageshow', { persisted: false }));
    await settle();
    expect(end.state().Payment).to.equal(undefined);
    dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    await settle();
    expect(end.state().Payment).to.eql({ paid: true });
  });

  it('takes nothing from another window, from another origin, or from no window', () => {
    const data = ['strux', 1, 'change', 'Payment', { paid: true }];
    const source = host.target.contentWindow;
    dispatchEvent(new MessageEvent('message', { data, origin, source: window }));
    dispatchEvent(new MessageEvent('message', { data, origin: 'https://other.example', source }));
    dispatchEvent(new MessageEvent('message', { data, origin }));
    expect(end.state().Payment).to.equal(undefined);
    dispatchEvent(new MessageEvent('message', { data, origin, source }));
    expect(end.state().Payment).to.eql({ paid: true });
  });
});
