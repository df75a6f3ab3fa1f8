/** Strux in its users' own tests. */
import { ApplicationRef, COMPILER_OPTIONS, VERSION } from '@angular/core';
import { platformBrowser } from '@angular/platform-browser';
import { expect } from '@open-wc/testing';
import { injectStruxState, injectStruxValue, publish } from 'strux/angular';
import { runtime } from '../../../../src/core/runtime.ts';
import { itIf } from '../../../browser/support/it-if.js';
import { afterTest, container, takeErrors, until } from '../../../browser/support/page.js';
import { component, hasZone, label, provideChangeDetection } from '../support/app.js';

/** These modules would otherwise take over Mocha's hooks. */
async function importUnhooked(load) {
  const hidden = { Mocha: window.Mocha, beforeEach, afterEach };
  for (const name of Object.keys(hidden)) window[name] = undefined;
  try {
    return await load();
  } finally {
    Object.assign(window, hidden);
  }
}

if (hasZone) await importUnhooked(() => import('zone.js/testing'));
const { TestBed, TestComponentRenderer, fakeAsync, tick } = await importUnhooked(
  () => import('@angular/core/testing'),
);
const { BrowserTestingModule } = await import('@angular/platform-browser/testing');

const platform = platformBrowser([{ provide: COMPILER_OPTIONS, useValue: {}, multi: true }]);
TestBed.initTestEnvironment(BrowserTestingModule, platform);

const Cart = component(
  () => ({ cart: injectStruxState('Cart', {}), count: injectStruxValue('Cart', 'count') }),
  '{{ count() }}',
);

function createFixture() {
  const renderer = {
    insertRootElement: (id) => (container().id = id),
    removeAllRootElements() {},
  };
  TestBed.configureTestingModule({
    providers: [provideChangeDetection(), { provide: TestComponentRenderer, useValue: renderer }],
  });
  afterTest(() => TestBed.resetTestingModule());
  const fixture = TestBed.createComponent(Cart);
  fixture.detectChanges();
  return fixture;
}

describe(`TestBed in ${label}`, () => {
  it('shows each of 90 changes after detectChanges', () => {
    const fixture = createFixture();
    for (let count = 1; count <= 90; count++) {
      publish('Cart', { count });
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).to.equal(String(count));
    }
  });

  it('leaves no member behind when it is reset', () => {
    createFixture();
    TestBed.runInInjectionContext(() => injectStruxValue('Cart', 'count'));
    expect(runtime.members.size).to.equal(3);
    TestBed.resetTestingModule();
    expect(runtime.members.size).to.equal(0);
  });

  const readsRunningTick = Number(VERSION.major) >= 19;
  itIf(readsRunningTick, 'reports once that ApplicationRef has no _runningTick', async () => {
    const fixture = createFixture();
    const application = TestBed.inject(ApplicationRef);
    Object.defineProperty(application, '_runningTick', { get: () => undefined, set() {} });
    for (const count of [1, 2]) {
      publish('Cart', { count });
      application.tick();
      fixture.detectChanges();
      await until(() => fixture.nativeElement.textContent === String(count));
    }
    const messages = takeErrors().map(({ message }) => message);
    expect(messages).to.have.length(1);
    expect(messages[0]).to.match(/^\[strux] Angular \d.* has no ApplicationRef\._runningTick/);
  });

  itIf(hasZone, "publishes at fakeAsync's tick", () => {
    const test = fakeAsync(() => {
      const fixture = createFixture();
      fixture.componentInstance.cart.set({ count: 1 });
      tick();
      fixture.detectChanges();
      expect(fixture.nativeElement.textContent).to.equal('1');
    });
    window.Zone.current.fork(new window.Zone.ProxyZoneSpec()).run(test);
  });
});
