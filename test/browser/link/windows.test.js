/** What differs between browsers when a page leaves, or a frame is in another document. */
import { expect } from '@open-wc/testing';
import { publish, store } from 'strux/core';
import { link } from 'strux/link';
import {
  afterTest,
  container,
  nextTask,
  takeErrors,
  takeWarnings,
  until,
} from '../support/page.js';
import { createFrame, shareHost, startFrame } from './support/pair.js';
import { linkToTest, message, stateMessages } from './support/port.js';

async function startOwnFrame() {
  const host = await startFrame();
  afterTest(host.stop);
  return { iframe: host.target, far: (work, ...args) => host.call(work, args) };
}

const LEAVINGS = {
  navigates: (iframe) => (iframe.src = 'about:blank'),
  'is removed': (iframe) => iframe.remove(),
};

for (const [how, leave] of Object.entries(LEAVINGS)) {
  describe(`a frame that ${how}`, () => {
    it('is heard in pagehide, also after its link has said bye', async () => {
      const { iframe, far } = await startOwnFrame();
      const unlink = link(iframe, { origin, receive: ['Draft'] });
      afterTest(unlink);
      await far((other) => {
        other.link({ send: ['Draft'] });
        addEventListener('pagehide', () => other.publish('Draft', { text: 'last' }));
      });
      await unlink.ready.then(() => far(() => {}));
      leave(iframe);
      expect(await until(() => store.getState().Draft)).to.eql({ text: 'last' });
    });

    it('gets nothing more over a port', async () => {
      const { iframe, far } = await startOwnFrame();
      const { port1, port2 } = new MessageChannel();
      const unlink = link(port1, { send: ['Cart'] });
      afterTest(unlink);
      await far((other, port) => other.link({ receive: ['Cart'] }, port), port2);
      await unlink.ready;
      const posted = [];
      port1.postMessage = ([, , type]) => posted.push(type);
      publish('Cart', { count: 1 });
      await new Promise((resolve) => {
        port1.addEventListener('message', ({ data }) => data[2] === 'bye' && resolve());
        leave(iframe);
      });
      publish('Cart', { count: 2 });
      expect(posted).to.eql(['change']);
    });
  });
}

describe('a link over a port', () => {
  it('starts over when this page comes back from the back-forward cache', async () => {
    const { exchange } = linkToTest({ receive: ['Cart'] });
    const [[, , , id]] = await exchange();
    dispatchEvent(new PageTransitionEvent('pagehide', { persisted: true }));
    expect(await exchange()).to.eql([message('bye', id)]);
    dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true }));
    const [, , type, nextId] = (await exchange()).at(-1);
    expect([type, nextId === id]).to.eql(['hello', false]);
  });

  it('stops posting when the port says that it is closed', async () => {
    const { port, exchange } = linkToTest({ send: ['Cart'] });
    await exchange(message('hello', 'test', ['Cart']));
    port.dispatchEvent(new Event('close'));
    publish('Cart', { count: 1 });
    expect(await exchange()).to.eql([]);
  });
});

describe('a message without a source', () => {
  let id, posted;

  function arrive(messages, to = [id], from = origin) {
    for (const parts of messages) {
      const data = Object.assign(parts, { to });
      dispatchEvent(new MessageEvent('message', { data, origin: from }));
    }
  }

  beforeEach(() => {
    const iframe = container().appendChild(document.createElement('iframe'));
    posted = [];
    iframe.contentWindow.postMessage = (data) => posted.push(data);
    afterTest(link(iframe, { origin, send: ['Cart'], receive: ['Draft'] }));
    id = posted.pop()[3];
  });

  it("needs the origin, and this link's id", () => {
    const state = stateMessages('Draft', { text: 'last' });
    for (const to of [null, [], ['guess'], id, [[id]]]) arrive(state, to);
    arrive(state, [id], 'https://other.example');
    expect(store.getState()).to.eql({});
    arrive(state, ['another', id]);
    expect(store.getState()).to.eql({ Draft: { text: 'last' } });
  });

  it("asks for nothing on behalf of the window's next page", () => {
    arrive([message('hello', 'gone', ['Cart']), message('welcome', 'gone', ['Cart'])]);
    expect(posted).to.eql([]);
  });

  it('shows by a gap which values were unreadable', () => {
    const [state, , text] = stateMessages('Draft', { first: 0, text: 'last', final: 0 });
    arrive([state, text, message('bye', 'gone')]);
    expect(store.getState()).to.eql({ Draft: { text: 'last' } });
    expect(takeErrors().map((error) => error.message.split(' ')[1])).to.eql([
      'Draft.first',
      'Draft.final',
    ]);
  });
});

describe('a mistyped origin', () => {
  const createPair = shareHost(startFrame);

  it('is warned about once, naming both', async () => {
    const { end, far, settle } = createPair();
    const mistyped = 'https://near.example';
    for (const name of ['Payment', 'User']) end.link({ origin: mistyped, receive: [name] });
    await far((other) => other.link({ send: ['Payment'] })).then(settle);
    const warnings = takeWarnings();
    expect(warnings).to.have.length(1);
    expect(warnings[0]).to.contain(`"${mistyped}", but its window is at "${origin}"`);
  });

  it('is not what one of two links for two origins has', async () => {
    const { end, far, settle } = createPair();
    end.link({ origin: 'https://second.example', receive: ['Payment'] });
    end.link({ receive: ['User'] });
    await far((other) => other.link({ send: ['User'] })).then(settle);
    expect(takeWarnings()).to.eql([]);
  });

  it('is not what a placeholder has', async () => {
    const [written, inline] = [0, 1].map(() => document.createElement('iframe'));
    container().append(written);
    written.contentDocument.write('Loading');
    written.contentDocument.close();
    inline.srcdoc = 'Loading';
    await new Promise((onload) => container().append(Object.assign(inline, { onload })));
    for (const target of [written.contentWindow, inline]) {
      afterTest(link(target, { origin: 'https://later.example' }));
    }
    expect(takeWarnings()).to.eql([]);
  });

  it('is not what a blank frame has, and is explained for a sandboxed one', async () => {
    const iframe = document.createElement('iframe');
    const blank = container().appendChild(document.createElement('iframe'));
    for (const target of [iframe, blank])
      afterTest(link(target, { origin: 'https://pay.example' }));
    expect(takeWarnings()).to.eql([]);
    iframe.sandbox = 'allow-scripts';
    iframe.srcdoc = `<script>parent.postMessage(['strux', 1, 'hello', 'id', []], '${origin}')</script>`;
    container().append(iframe);
    expect(await until(() => takeWarnings()[0])).to.contain('allow-same-origin');
  });
});

describe('an iframe in another document of this origin', () => {
  async function addOuter() {
    const outer = container().appendChild(document.createElement('iframe'));
    await new Promise((onload) => Object.assign(outer, { onload, srcdoc: 'outer' }));
    return outer.contentWindow;
  }

  it('connects again each time that it is moved', async () => {
    const outer = await addOuter();
    const { target } = createFrame();
    afterTest(link(target, { origin, receive: ['Place'] }));
    const call = String((other, index) => {
      other.publish('Place', { index });
      other.link({ send: ['Place'] });
    });
    for (const [index, host] of [window, outer, window, outer].entries()) {
      await new Promise((resolve) => {
        host.addEventListener('message', ({ data }) => data.answers === 'start' && resolve());
        host.document.body.append(target);
      });
      target.contentWindow.postMessage({ id: 'linked', call, args: [index] });
      await until(() => store.getState().Place?.index === index);
    }
  });

  it('is not ready for a link of 2.0.0, which would take nothing', async () => {
    const outer = await addOuter();
    const iframe = outer.document.body.appendChild(document.createElement('iframe'));
    const unlink = link(iframe, { origin, send: ['Cart'] });
    afterTest(unlink);
    const readyAfter = (data) => {
      const source = iframe.contentWindow;
      outer.dispatchEvent(new MessageEvent('message', { data, origin, source }));
      return Promise.race([unlink.ready.then(() => true), nextTask().then(() => false)]);
    };
    const hello = message('hello', 'test', ['Cart']);
    expect(await readyAfter(hello)).to.equal(false);
    expect(await readyAfter(Object.assign(hello, { to: [] }))).to.equal(true);
  });

  for (const moment of ['before it is attached', 'before the frame does', 'after the frame']) {
    it(`is linked both ways ${moment}`, async () => {
      const outer = container().appendChild(document.createElement('iframe'));
      await new Promise((onload) => Object.assign(outer, { onload, srcdoc: 'outer' }));
      const { target } = createFrame();
      const linkNear = () => afterTest(link(target, { origin, send: ['Cart'], receive: ['Echo'] }));
      const linkFar = () =>
        new Promise((resolve) => {
          outer.contentWindow.onmessage = ({ data }) => data.answers === 'linked' && resolve();
          const call = String((other) => {
            other.observe({ Cart: { count: ['always', true] } }, (appState, source, { count }) =>
              other.publish('Echo', { counts: [...(other.state().Echo?.counts ?? []), count] }),
            );
            other.link({ send: ['Echo'], receive: ['Cart'] });
          });
          target.contentWindow.postMessage({ id: 'linked', call, args: [] });
        });

      publish('Cart', { count: 1 });
      if (moment === 'before it is attached') linkNear();
      await new Promise((resolve) => {
        outer.contentWindow.onmessage = resolve;
        outer.contentDocument.body.append(target);
      });
      if (moment === 'before the frame does') linkNear();
      await linkFar();
      if (moment === 'after the frame') linkNear();
      await until(() => store.getState().Echo);
      publish('Cart', { count: 2 });
      await until(() => store.getState().Echo.counts.includes(2));
      expect(store.getState().Echo.counts).to.eql([1, 2]);
    });
  }
});

describe('many links', () => {
  it("look at no other link's window to open, take a message or end", () => {
    let looks = 0;
    const [first, ...others] = Array.from({ length: 10 }, () =>
      container().appendChild(document.createElement('iframe')),
    );
    const options = { origin, send: ['Cart'], receive: ['Draft'] };
    const arrive = (iframe) => {
      for (const data of stateMessages('Draft', { index: others.indexOf(iframe) })) {
        dispatchEvent(new MessageEvent('message', { data, origin, source: iframe.contentWindow }));
      }
    };
    const { contentWindow } = first;
    Object.defineProperty(first, 'contentWindow', { get: () => (looks++, contentWindow) });
    afterTest(link(first, options));
    looks = 0;
    const unlinks = others.map((iframe) => link(iframe, options));
    others.forEach(arrive);
    for (const unlink of unlinks) unlink();
    expect(store.getState().Draft).to.eql({ index: 8 });
    // The one look sorts all windows, at the first message.
    expect(looks).to.equal(1);
  });
});
