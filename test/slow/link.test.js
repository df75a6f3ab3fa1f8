/** Links between real origins, which the test runner's single origin cannot show. */
import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import { launchChrome } from '../../scripts/chrome.mjs';
import { bundle } from '../support/bundle.js';
import { serve } from '../support/serve.js';

const APP = `
  import { emit, forget, observe, publish, request, store } from 'strux/core';
  import { link } from 'strux/link';

  Object.assign(self, { emit, forget, link, observe, publish, request, store, heard: [], arrived: [] });
  self.listen = (rules) => void observe(rules, (appState, source, diff) => heard.push(diff));
  addEventListener('message', ({ data, source, origin }) => {
    if (data === 'ping') source.postMessage('pong', origin);
    else if (data !== 'pong') arrived.push(data);
  });
`;

const WORKER = `
  import { observe, publish } from 'strux/core';
  import { link } from 'strux/link';

  await new Promise((resolve) => addEventListener('message', ({ data }) => data === 'go' && resolve()));
  observe({ Search: { text: true } }, (appState, source, { text }) => {
    publish('Results', { hits: [text.toUpperCase()] });
  });
  link(self, { send: ['Results'], receive: ['Search'] });
`;

let browser, servers, shop, pay, stranger;
let page, errors;

before(async () => {
  const files = {
    '/index.html':
      '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/app.js"></script>',
    '/mistyped.html': `<!doctype html><script type="module">import '/app.js'; link(parent, { origin: 'https://shop.example' });</script>`,
    '/app.js': await bundle(APP),
    '/frameworks.js': await bundle(
      "export { reactive } from 'vue'; export { observable } from 'mobx';",
    ),
    '/worker.js': await bundle(WORKER),
  };
  servers = await Promise.all([0, 1, 2].map(() => serve({ files })));
  [shop, pay, stranger] = servers.map(({ origin }) => origin);
  // Another site, unlike another port, gets a process of its own, as a real checkout would.
  pay = pay.replace('127.0.0.1', 'localhost');
  browser = await launchChrome(['--site-per-process']);
});

after(async () => {
  await browser?.close();
  await Promise.all(servers.map((server) => server.close()));
});

beforeEach(async () => {
  errors = [];
  page = await browser.newPage();
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => errors.push(message.text()));
  await page.goto(shop);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(errors, []);
});

/** Playwright's own `goto` fails when a frame moves to another process. */
async function navigate(id, url) {
  const element = await page.$(`#${id}`);
  await element.evaluate(
    (iframe, src) => new Promise((onload) => Object.assign(iframe, { onload, src })),
    url,
  );
  const frame = await element.contentFrame();
  await frame.waitForFunction((href) => location.href === href, new URL(url).href);
  return frame;
}

/** Adds an iframe, as `window[id]`. `beforeLoad` runs in the shell while that is still blank. */
async function addFrame(id, origin, beforeLoad) {
  await page.evaluate((name) => {
    document.body.append(Object.assign(document.createElement('iframe'), { id: name }));
  }, id);
  await beforeLoad?.();
  return navigate(id, origin);
}

function linkShell() {
  return page.evaluate((origin) => {
    self.unlink = link(self.checkout, { origin, send: ['Cart'], receive: ['Payment'] });
  }, pay);
}

function linkFrame(frame, lists = { send: ['Payment'], receive: ['Cart'] }) {
  return frame.evaluate((options) => void link(parent, options), { origin: shop, ...lists });
}

/** Returns when all that the shell and a frame have posted, and its answers, have arrived. */
function settle(frame) {
  return frame.evaluate(async (origin) => {
    for (let trip = 0; trip < 3; trip++) {
      await new Promise((resolve) => {
        self.onmessage = ({ data }) => data === 'pong' && resolve();
        parent.postMessage('ping', origin);
      });
    }
  }, shop);
}

async function linkedFrame() {
  const frame = await addFrame('checkout', pay, linkShell);
  await linkFrame(frame);
  await settle(frame);
  return frame;
}

const stateOf = (end) => end.evaluate(() => store.getState());
const heardBy = (end) => end.evaluate(() => heard);
const publishAt = (end, ...args) => end.evaluate((list) => publish(...list), args);

/** Errors reach the test by another route than the results of `evaluate`. */
async function takeErrors(count) {
  const deadline = Date.now() + 20_000;
  while (errors.length < count && Date.now() < deadline) await page.evaluate(() => {});
  return errors.splice(0);
}

/** The browser logs that it has withheld the hello which follows an iframe's `load`. */
async function takeWithheldHello() {
  assert.match((await takeErrors(1)).join(), /^Failed to execute 'postMessage'[^,]*$/);
}

for (const first of ['shell', 'frame']) {
  test(`both ends get the current state when the ${first} starts first`, async () => {
    await publishAt(page, 'Cart', { count: 1 });
    await publishAt(page, 'Secret', { pin: 1 });
    const frame = await addFrame('checkout', pay, first === 'shell' ? linkShell : undefined);
    await publishAt(frame, 'Payment', { paid: false });
    await linkFrame(frame, { send: ['Payment'], receive: ['Cart', 'Secret'] });
    await settle(frame);
    if (first === 'frame') await linkShell().then(() => settle(frame));

    const linked = { Cart: { count: 1 }, Payment: { paid: false } };
    assert.deepEqual(await stateOf(frame), linked);
    assert.deepEqual(await stateOf(page), { ...linked, Secret: { pin: 1 } });
    assert.doesNotMatch(await frame.evaluate(() => JSON.stringify(arrived)), /Secret|pin/);
  });
}

test('a reloaded frame gets the state again, and its own equal state is no change', async () => {
  const frame = await linkedFrame();
  await publishAt(page, 'Cart', { count: 2 });
  await publishAt(frame, 'Payment', { cards: ['visa'], step: 2 }).then(() => settle(frame));
  await page.evaluate(() => listen({ Payment: { cards: true, step: true } }));

  await Promise.all([frame.waitForNavigation(), frame.evaluate(() => location.reload())]);
  await publishAt(frame, 'Payment', { cards: ['visa'], step: 1 });
  await linkFrame(frame).then(() => settle(frame));
  assert.deepEqual((await stateOf(frame)).Cart, { count: 2 });
  assert.deepEqual(await heardBy(page), [{ step: 1 }]);
});

test('a frame that has navigated away gets nothing and changes nothing, until it is back', async () => {
  const frame = await linkedFrame();
  await publishAt(frame, 'Payment', { paid: false });
  await navigate('checkout', stranger).then(takeWithheldHello);
  // The old page's process may be slower than the new one's. Until its bye, the browser would log
  // an error for each message that it withholds.
  await page.waitForFunction(() => arrived.some((data) => data[2] === 'bye'));
  await publishAt(frame, 'Payment', { paid: true });
  await linkFrame(frame).then(() => settle(frame));
  await publishAt(page, 'Cart', { count: 1 }).then(() => settle(frame));
  assert.deepEqual(await frame.evaluate(() => arrived), []);
  assert.deepEqual((await stateOf(page)).Payment, { paid: false });
  assert.match((await takeErrors(1)).join(), /^\[strux\] A link's origin is/);

  await navigate('checkout', pay);
  await linkFrame(frame).then(() => settle(frame));
  assert.deepEqual(await stateOf(frame), { Cart: { count: 1 } });
});

test('a frame that left without a bye still gets nothing at another origin', async () => {
  const frame = await addFrame('checkout', pay, linkShell);
  await frame.evaluate((origin) => {
    parent.postMessage(['strux', 1, 'hello', 'silent', ['Cart']], origin);
  }, shop);
  await settle(frame);
  await navigate('checkout', stranger).then(takeWithheldHello);
  await publishAt(page, 'Cart', { count: 1 }).then(() => settle(frame));
  assert.deepEqual(await frame.evaluate(() => arrived), []);
  assert.match((await takeErrors(1)).join(), /target origin provided/);
});

test('the next page of the same origin gets no name that it does not list', async () => {
  const frame = await linkedFrame();
  await navigate('checkout', `${pay}/?receipt`);
  await settle(frame);
  await publishAt(page, 'Cart', { count: 1 }).then(() => settle(frame));
  assert.deepEqual(await frame.evaluate(() => arrived.map((data) => data[2])), ['hello']);
});

test('another frame gets nothing and changes nothing, even at the listed origin', async () => {
  await publishAt(page, 'Cart', { count: 1 });
  const frame = await linkedFrame();
  await publishAt(frame, 'Payment', { paid: false }).then(() => settle(frame));
  for (const [id, origin] of Object.entries({ twin: pay, advert: stranger })) {
    const other = await addFrame(id, origin);
    await linkFrame(other);
    await other.evaluate((shell) => {
      parent.postMessage(['strux', 1, 'change', 'Payment', { paid: true }], shell);
    }, shop);
    await settle(other);
    assert.deepEqual(await other.evaluate(() => arrived), []);
  }
  assert.deepEqual((await stateOf(page)).Payment, { paid: false });
});

test("malformed messages change nothing, and reach the page's own listeners", async () => {
  const frame = await linkedFrame();
  const messages = [0, 'text', { type: 'own' }, ['strux', 1, 'change', 'Payment', 'paid']];
  await page.evaluate(() => arrived.splice(0));
  await frame.evaluate(
    ([list, origin]) => list.forEach((data) => parent.postMessage(data, origin)),
    [messages, shop],
  );
  await settle(frame);
  assert.deepEqual(await stateOf(page), {});
  assert.deepEqual(await page.evaluate(() => arrived), messages);
});

test('a function and a DOM node are each reported once, and the other keys cross', async () => {
  const frame = await linkedFrame();
  await page.evaluate(() => {
    for (const count of [1, 2]) {
      publish('Cart', { count, onPay() {}, button: document.createElement('button') });
    }
  });
  await settle(frame);
  assert.deepEqual(await stateOf(frame), { Cart: { count: 2 } });
  const reported = await takeErrors(2);
  assert.deepEqual(
    reported.map((text) => text.match(/^\[strux\] (\S+) cannot be cloned/)?.[1]),
    ['Cart.onPay', 'Cart.button'],
  );
});

test('a value that only the receiver refuses is reported once, and the other keys cross', async () => {
  const frame = await linkedFrame();
  await publishAt(page, 'Cart', { count: 0, module: 'stale' });
  for (const count of [1, 2]) {
    await page.evaluate((value) => {
      // A compiled module cannot be read at another origin. This is the smallest one.
      const module = new WebAssembly.Module(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]));
      publish('Cart', { count: value, module });
    }, count);
    await settle(frame);
    assert.deepEqual(await stateOf(frame), { Cart: { count } });
  }
  const reported = await takeErrors(1);
  assert.equal(reported.length, 1);
  assert.match(reported[0], /^\[strux\] Cart\.module was sent over a link/);
});

test('an unchanged array is no change, and an always rule fires all the same', async () => {
  const frame = await linkedFrame();
  await frame.evaluate(() => listen({ Cart: { items: true, total: ['always', true] } }));
  await publishAt(page, 'Cart', { items: ['tea'], total: 5 });
  await publishAt(page, 'Cart', { total: 5 }).then(() => settle(frame));
  assert.deepEqual(await heardBy(frame), [{ items: ['tea'], total: 5 }, { total: 5 }]);
});

test('10,000 changes arrive whole and in order', async () => {
  const frame = await linkedFrame();
  await frame.evaluate(() => listen({ Cart: { count: true, label: true } }));
  await page.evaluate(() => {
    for (let count = 0; count < 10_000; count++) publish('Cart', { count, label: `#${count}` });
  });
  await settle(frame);
  assert.equal(
    await frame.evaluate(() => JSON.stringify(heard)),
    JSON.stringify(Array.from({ length: 10_000 }, (_, count) => ({ count, label: `#${count}` }))),
  );
});

test('a loop across the link is stopped and named, once', async () => {
  const frame = await linkedFrame();
  function answer([own, other]) {
    observe({ [other]: { n: true } }, (appState, source, { n }) => publish(own, { n: n + 1 }));
  }
  await page.evaluate(answer, ['Cart', 'Payment']);
  await frame.evaluate(answer, ['Payment', 'Cart']);
  await publishAt(page, 'Cart', { n: 0 });
  const [error] = await takeErrors(1);
  await settle(frame);
  assert.match(error, /^\[strux\] Stopped a loop: Cart → Payment → Cart\./);
  for (const end of [page, frame]) {
    assert.deepEqual(await stateOf(end), { Cart: { n: 100 }, Payment: { n: 101 } });
  }
});

test('a shell relays changes and forgetting between two frames, without echo', async () => {
  const checkout = await linkedFrame();
  const receipt = await addFrame('receipt', stranger);
  await page.evaluate((origin) => void link(self.receipt, { origin, send: ['Payment'] }), stranger);
  await linkFrame(receipt, { receive: ['Payment'] }).then(() => settle(receipt));
  await receipt.evaluate(() => listen({ Payment: { paid: ['always', true] } }));
  await checkout.evaluate(() => arrived.splice(0));

  await publishAt(checkout, 'Payment', { paid: true });
  await checkout.evaluate(() => forget('Payment'));
  for (const frame of [checkout, receipt, checkout]) await settle(frame);
  assert.deepEqual(await heardBy(receipt), [{ paid: true }]);
  assert.deepEqual(await stateOf(receipt), {});
  assert.deepEqual(await checkout.evaluate(() => arrived), []);
});

test('a popup links with its opener', async () => {
  await publishAt(page, 'Cart', { count: 1 });
  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate((origin) => void link(open(origin), { origin, send: ['Cart'] }), pay),
  ]);
  await popup.waitForFunction(() => self.link);
  await popup.evaluate((origin) => void link(opener, { origin, receive: ['Cart'] }), shop);
  await popup.waitForFunction(() => store.getState().Cart);
  assert.deepEqual(await stateOf(popup), { Cart: { count: 1 } });
});

test('a module worker that links after an await answers what was published before', async () => {
  const results = await page.evaluate(async () => {
    const worker = new Worker('/worker.js', { type: 'module' });
    link(worker, { send: ['Search'], receive: ['Results'] });
    publish('Search', { text: 'tea' });
    worker.postMessage('go');
    return new Promise((resolve) => {
      observe({ Results: { hits: true } }, (appState) => resolve(appState.Results));
    });
  });
  assert.deepEqual(results, { hits: ['TEA'] });
});

async function openPopup() {
  const [popup] = await Promise.all([
    page.waitForEvent('popup'),
    page.evaluate((origin) => void (self.popup = open(origin)), pay),
  ]);
  await popup.waitForFunction(() => self.link);
  return popup;
}

const sliceAtShell = (name) =>
  page.waitForFunction((one) => store.getState()[one], name).then((slice) => slice.jsonValue());

for (const [how, leave] of Object.entries({
  reloads: (frame) => frame.evaluate(() => void setTimeout(() => location.reload())),
  'goes to another origin': () => navigate('checkout', stranger).then(takeWithheldHello),
})) {
  test(`a frame that ${how} is heard in pagehide, in order`, async () => {
    const frame = await linkedFrame();
    await page.evaluate(() => listen({ Payment: { draft: true } }));
    await frame.evaluate(() => {
      addEventListener('pagehide', () => {
        for (const draft of ['4111', '4111 1111']) publish('Payment', { draft });
      });
    });
    await leave(frame);
    await page.waitForFunction(() => heard.length === 2);
    assert.deepEqual(await heardBy(page), [{ draft: '4111' }, { draft: '4111 1111' }]);
  });
}

async function frameThatAsks() {
  const frame = await addFrame('checkout', pay);
  await page.evaluate((origin) => {
    observe({ Payment: { save: { answer: true }, left: true } }, (appState, source, diff) =>
      heard.push(diff),
    );
    link(self.checkout, {
      origin,
      send: ['Cart'],
      receive: ['Payment'],
      requests: ['Cart', 'Payment'],
    });
  }, pay);
  await linkFrame(frame, { send: ['Payment'], receive: ['Cart'], requests: ['Cart', 'Payment'] });
  await settle(frame);
  return frame;
}

test('a frame that leaves emits and asks in pagehide, and disconnects what it had taken', async () => {
  const frame = await frameThatAsks();
  await frame.evaluate(() => {
    observe({ Cart: { pay: { answer: true } } }, () => new Promise(() => heard.push('taken')));
    addEventListener('pagehide', () => {
      request('Payment', 'save', '4111');
      emit('Payment', 'left');
    });
  });
  const code = page.evaluate(() => request('Cart', 'pay').catch((error) => error.code));
  await frame.waitForFunction(() => heard.length);
  await navigate('checkout', stranger).then(takeWithheldHello);
  await page.waitForFunction(() => heard.length === 2);
  assert.deepEqual(await heardBy(page), [{ save: '4111' }, { left: true }]);
  assert.equal(await code, 'disconnected');
});

test('a payload or a reply that only its receiver refuses rejects the request', async () => {
  const frame = await frameThatAsks();
  const compile = () => new WebAssembly.Module(new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]));
  for (const end of [page, frame]) await end.evaluate(`void (self.compile = ${String(compile)})`);
  await frame.evaluate(() => void observe({ Cart: { build: { answer: true } } }, self.compile));
  const messages = await page.evaluate(() =>
    Promise.all(
      [self.compile(), 1].map((payload) => request('Cart', 'build', payload).catch(String)),
    ),
  );
  assert.match(messages[0], /Cart\.build did not run, since its payload cannot be rebuilt/);
  assert.match(messages[1], /Cart\.build ran, but its reply cannot be rebuilt/);
});

/** No test can make a popup win the race, so while `isBusy` this takes each message's source away. */
function loseTheRace() {
  function repeatWithoutSource(event) {
    if (!event.isTrusted || !self.isBusy) return;
    event.stopImmediatePropagation();
    dispatchEvent(new MessageEvent('message', { data: event.data, origin: event.origin }));
  }
  addEventListener('message', repeatWithoutSource, { capture: true });
}

for (const isLate of [false, true]) {
  const when = isLate ? ', by an opener that gets to it late' : '';

  test(`a popup that publishes and closes is heard${when}`, async () => {
    await page.evaluate(loseTheRace);
    const popup = await openPopup();
    await page.evaluate((origin) => void link(popup, { origin, receive: ['Payment'] }), pay);
    await popup.evaluate((origin) => link(opener, { origin, send: ['Payment'] }).ready, shop);
    await page.evaluate((busy) => (self.isBusy = busy), isLate);
    await popup.evaluate(() => {
      setTimeout(() => {
        publish('Payment', { paid: true });
        close();
      });
    });
    assert.deepEqual(await sliceAtShell('Payment'), { paid: true });
  });

  test(`a popup that closes once it is ready is heard${when}`, async () => {
    await page.evaluate(loseTheRace);
    const popup = await openPopup();
    await popup.evaluate((origin) => {
      publish('Login', { user: 'ada' });
      link(opener, { origin, send: ['Login'] }).ready.then(() => close());
    }, shop);
    await page.waitForFunction(() => arrived.length);
    await page.evaluate(
      ([origin, busy]) => {
        self.isBusy = busy;
        link(popup, { origin, send: ['Theme'] });
        link(popup, { origin, receive: ['Login'] });
      },
      [pay, isLate],
    );
    assert.deepEqual(await sliceAtShell('Login'), { user: 'ada' });
  });
}

test('the last words of another frame at the listed origin change nothing', async () => {
  const frame = await linkedFrame();
  await publishAt(frame, 'Payment', { paid: false }).then(() => settle(frame));
  const twin = await addFrame('twin', pay);
  await page.evaluate((origin) => void link(self.twin, { origin, receive: ['Twin'] }), pay);
  await twin.evaluate(async (origin) => {
    await link(parent, { origin, send: ['Twin'] }).ready;
    const to = [arrived.find((data) => ['hello', 'welcome'].includes(data[2]))[3]];
    addEventListener('pagehide', () => {
      const change = ['strux', 1, 'change', 'Payment', { paid: true }];
      parent.postMessage(change, origin);
      parent.postMessage(Object.assign(change, { to }), origin);
      publish('Twin', { hasLeft: true });
    });
  }, shop);
  await navigate('twin', stranger).then(takeWithheldHello);
  await sliceAtShell('Twin');
  assert.deepEqual((await stateOf(page)).Payment, { paid: false });
});

test('a mistyped origin is warned about once, naming both origins', async () => {
  const frame = await addFrame('checkout', pay, () =>
    page.evaluate((origin) => void link(self.checkout, { origin, send: ['Cart'] }), stranger),
  );
  for (const name of ['Cart', 'User']) await linkFrame(frame, { receive: [name] });
  await settle(frame);
  const [warning, ...others] = await takeErrors(1);
  assert.ok(warning.includes(`origin is "${stranger}", but its window is at "${pay}"`), warning);
  assert.deepEqual([others, await frame.evaluate(() => arrived)], [[], []]);
});

test("a frame of another site is warned that it has mistyped the shell's origin", async () => {
  await addFrame('checkout', `${pay}/mistyped.html`, linkShell);
  const warning = `origin is "https://shop.example", but its window is at "${shop}"`;
  const [logged] = await takeErrors(1);
  assert.ok(logged?.includes(warning), logged);
});

test('the links of a removed frame of another site are no longer addressed', async () => {
  await linkedFrame();
  await page.evaluate(() => {
    const iframe = self.checkout;
    iframe.remove();
    return new Promise((onload) => document.body.append(Object.assign(iframe, { onload })));
  });
  const frame = await (await page.$('#checkout')).contentFrame();
  await linkFrame(frame).then(() => settle(frame));
  await publishAt(page, 'Cart', { count: 1 }).then(() => settle(frame));
  assert.equal(await frame.evaluate(() => arrived.at(-1).to.length), 1);
});

test("Vue's and MobX's arrays cross, and so do spread copies of them", async () => {
  const frame = await linkedFrame();
  await page.evaluate(async () => {
    const { observable, reactive } = await import(`${origin}/frameworks.js`);
    const [vue, mobx] = [reactive, observable].map((wrap) => wrap([{ id: 1 }]));
    publish('Cart', { vue, mobx, copies: [...vue, ...mobx] });
  });
  await settle(frame);
  const line = { id: 1 };
  assert.deepEqual(await stateOf(frame), {
    Cart: { vue: [line], mobx: [line], copies: [line, line] },
  });
});

test('a list nested 2,000 deep is reported once, and a worker gets the other keys', async () => {
  const hits = await page.evaluate(async () => {
    const nested = () => Array.from({ length: 2000 }).reduce((next) => ({ next }), null);
    const answer = () =>
      new Promise((resolve) =>
        observe({ Results: { hits: true } }, (_, __, diff) => resolve(diff)),
      );
    const worker = new Worker('/worker.js', { type: 'module' });
    publish('Search', { list: nested(), text: 'tea' });
    link(worker, { send: ['Search'], receive: ['Results'] });
    worker.postMessage('go');
    const first = await answer();
    publish('Search', { list: nested(), text: 'jam' });
    return [first, await answer()];
  });
  assert.deepEqual(hits, [{ hits: ['TEA'] }, { hits: ['JAM'] }]);
  const reported = await takeErrors(1);
  assert.equal(reported.length, 1);
  assert.match(reported[0], /\[strux\] Search\.list was sent over a link/);
});

test("a frame of another origin links with a page that holds it in a second page's document", async () => {
  const middle = await addFrame('middle', shop);
  await middle.evaluate(() => document.body.append(document.createElement('iframe')));
  await publishAt(page, 'Cart', { count: 1 });
  await page.evaluate((origin) => {
    const iframe = self.middle.contentDocument.querySelector('iframe');
    link(iframe, { origin, send: ['Cart'], receive: ['Payment'] });
    return new Promise((onload) => Object.assign(iframe, { onload, src: origin }));
  }, pay);
  const frame = await (await middle.$('iframe')).contentFrame();
  await publishAt(frame, 'Payment', { paid: false });
  await linkFrame(frame);
  await frame.waitForFunction(() => store.getState().Cart?.count === 1);
  assert.deepEqual(await sliceAtShell('Payment'), { paid: false });
  assert.deepEqual(await stateOf(middle), {});
});

test('a link over a port stops posting to a popup that has closed', async () => {
  const popup = await openPopup();
  await popup.evaluate(() => {
    self.onmessage = ({ ports }) => link(ports[0], { receive: ['Cart'] });
  });
  await page.evaluate(async (origin) => {
    const { port1, port2 } = new MessageChannel();
    popup.postMessage('port', origin, [port2]);
    await link(port1, { send: ['Cart'] }).ready;
    self.posted = [];
    port1.postMessage = (data) => posted.push(data[4]);
    port1.onmessage = ({ data }) => (self.lastType = data[2]);
    publish('Cart', { count: 1 });
    popup.close();
  }, pay);
  await page.waitForFunction(() => self.lastType === 'bye');
  await publishAt(page, 'Cart', { count: 2 });
  assert.deepEqual(await page.evaluate(() => posted), [{ count: 1 }]);
});

test('a frame of another site that is removed is heard in pagehide over a port', async () => {
  const frame = await addFrame('checkout', pay);
  await frame.evaluate(() => {
    self.onmessage = ({ ports }) => (self.linked = link(ports[0], { send: ['Payment'] }));
    addEventListener('pagehide', () => publish('Payment', { draft: '4111' }));
  });
  await page.evaluate((origin) => {
    const { port1, port2 } = new MessageChannel();
    self.checkout.contentWindow.postMessage('port', origin, [port2]);
    link(port1, { receive: ['Payment'] });
  }, pay);
  await frame.waitForFunction(() => self.linked?.ready.then(() => true));
  await page.evaluate(() => self.checkout.remove());
  assert.deepEqual(await sliceAtShell('Payment'), { draft: '4111' });
});
