import { expect } from '@open-wc/testing';
import { observe, publish, select, StruxElement, wire } from 'strux';
import { diagnose } from 'strux/devtools';
import { takeWarnings } from '../support/page.js';
import {
  AWKWARD_NAMES,
  codes,
  ignore,
  mount,
  observerClass,
  openLink,
  sourceClass,
} from './parts.js';

const messages = () => diagnose().map(({ message }) => message);

describe('diagnose', () => {
  it('finds nothing on a correct page, before and after its sources have spoken', async () => {
    wire({ Badge: { Cart: { count: true }, Session: { user: true }, Blank: { later: true } } });
    publish('Session', { user: 'ada' });
    const Cart = sourceClass('Cart');
    const [cart] = await Promise.all(
      [Cart, Cart, observerClass('Badge'), observerClass('Blank')].map((type) => mount(type)),
    );
    expect(diagnose()).to.eql([]);
    cart.count = 1;
    await cart.updateComplete;
    expect(diagnose()).to.eql([]);
  });

  it('does not miss a source or observer that has come and gone', async () => {
    wire({ Badge: { Cart: { count: true } } });
    (await mount(sourceClass('Cart'))).remove();
    (await mount(observerClass('Badge'))).remove();
    expect(diagnose()).to.eql([]);
  });

  it('treats any string as a name or key', () => {
    for (const name of AWKWARD_NAMES) {
      publish(name, { [name]: 1 });
      observe({ [name]: { [name]: true } }, ignore);
    }
    expect(diagnose()).to.eql([]);
    observe({ toString: { valueOf: true }, constructor: { valueOf: true } }, ignore);
    expect(codes()).to.eql(['info unknown-source', 'info unknown-key']);
  });

  it('puts warnings first', () => {
    publish('Cart', { count: 1 });
    observe({ Lazy: { count: true }, Cart: { cuont: true } }, ignore);
    expect(codes()).to.eql(['warning unknown-key', 'info unknown-source']);
  });

  describe('a source never seen', () => {
    it('is a warning with the likely name, if one is close', () => {
      publish('Cart', { count: 1 });
      observe({ Crat: { count: true } }, ignore, { name: 'Badge' });
      expect(diagnose()).to.eql([
        {
          code: 'unknown-source',
          severity: 'warning',
          message:
            '"Badge" waits for "Crat", but nothing on this page has had that name. Did you mean "Cart"?',
        },
      ]);
    });

    for (const [wanted, present, likely] of [
      ['cart', ['Card', 'Cart'], 'Cart'],
      ['Catalog', ['Catalogue'], 'Catalogue'],
      ['Checkuot', ['Checkers', 'Checkouts', 'Checkout'], 'Checkout'],
      ['Cart', ['shop/Cart'], 'shop/Cart'],
      ['shop/Cart', ['Cart'], 'Cart'],
      ['Cart', ['Care', 'Chat'], 'Care'],
      ['Cart', ['Chat', 'Session']],
      ['Row1', ['Row2']],
      ['A', ['B']],
      ['x'.repeat(200), ['x'.repeat(201)]],
    ]) {
      it(`suggests ${likely ?? 'nothing'} for ${wanted.slice(0, 12)}`, () => {
        for (const name of present) publish(name, {});
        observe({ [wanted]: { count: true } }, ignore);
        expect(messages()[0].match(/Did you mean "(.*)"/)?.[1]).to.equal(likely);
        expect(codes()).to.eql([`${likely ? 'warning' : 'info'} unknown-source`]);
      });
    }

    it('is reported once, however many wait for it', () => {
      for (const name of 'ABCDEFG') observe({ Cart: { a: true, b: true } }, ignore, { name });
      expect(messages()).to.have.length(1);
      expect(messages()[0]).to.include('"A", "B", "C", "D", "E" and 2 more wait for "Cart"');
    });

    it('is no problem while a link receives it, nor is a name that is only sent', () => {
      observe({ Payment: { status: true } }, ignore);
      const unlink = openLink({ receive: ['Payment'], send: ['Cart'] });
      expect(diagnose()).to.eql([]);
      unlink();
      expect(codes()).to.eql(['info unknown-source']);
    });

    it('admits that it may have forgotten, after 1,000 names', () => {
      for (let index = 0; index <= 1000; index++) observe({}, ignore, { name: `Row${index}` })();
      wire({ Row1000: { Row0: { count: true } } });
      expect(messages().join()).to.include('remembers only the first 1,000 names');
    });
  });

  describe('a key never published', () => {
    it('is found from the initial state, with the likely key', async () => {
      await mount(sourceClass('Cart'));
      observe({ Cart: { cuont: true } }, ignore, { name: 'Badge' });
      expect(messages()).to.eql([
        '"Badge" waits for the key "cuont", which "Cart" has not published. Did you mean "count"?',
      ]);
    });

    it('is information until it comes, if no key is close', () => {
      publish('Session', { user: 'ada' });
      observe({ Session: { token: true } }, ignore);
      expect(codes()).to.eql(['info unknown-key']);
      expect(messages()[0]).to.include('So far its keys are "user".');
      publish('Session', { token: undefined });
      expect(diagnose()).to.eql([]);
    });

    it('is a warning if struxKeys keeps it in', async () => {
      await mount(
        class extends sourceClass('Cart') {
          static struxKeys = [];
        },
      );
      observe({ Cart: { count: true } }, ignore);
      expect(codes()).to.eql(['warning unknown-key']);
      expect(messages()[0]).to.include('Add the key to its struxKeys.');
    });
  });

  describe('an observer', () => {
    beforeEach(() => publish('Cart', { count: 1 }));

    it('that wire names and no instance has had is reported, with the likely name', async () => {
      wire({ Bagde: { Cart: { count: true } } });
      expect(codes()).to.eql(['info unknown-observer']);
      await mount(observerClass('Badge'));
      expect(codes()).to.eql(['warning unknown-observer']);
      expect(messages()).to.eql([
        'wire() has rules for "Bagde", but nothing on this page has had that name. Did you mean "Badge"?',
      ]);
    });

    it('class that has no instance yet is no problem', () => {
      observerClass('Dialog').takesStateWhen({ Cart: { count: true } });
      expect(diagnose()).to.eql([]);
    });

    it('without componentTakesState is reported once, and only if it has rules', async () => {
      const Badge = sourceClass('Badge');
      await Promise.all([mount(Badge), mount(Badge)]);
      expect(diagnose()).to.eql([]);
      Badge.takesStateWhen({ Cart: { count: true } });
      expect(codes()).to.eql(['warning no-handler']);
      expect(messages()[0]).to.match(/"Badge" has rules, but no componentTakesState/);
    });
  });

  describe('one name for two classes', () => {
    it('is reported while both are live', async () => {
      class Basket extends sourceClass('Basket') {}
      class Wishlist extends sourceClass('Wishlist') {}
      const [basket] = await Promise.all([mount(Basket, 'Cart'), mount(Wishlist, 'Cart')]);
      expect(codes()).to.eql(['warning shared-name']);
      expect(messages()[0]).to.include('("Basket", "Wishlist") publish as "Cart"');
      basket.remove();
      expect(diagnose()).to.eql([]);
    });

    it('is reported for two that each chose the same struxName', async () => {
      await Promise.all([mount(sourceClass('Cart')), mount(sourceClass('Cart'))]);
      expect(codes()).to.eql(['warning shared-name']);
    });

    it('is fine for relatives, and for a class that publishes nothing', async () => {
      const Cart = sourceClass('Cart');
      const List = sourceClass('List');
      await Promise.all([
        mount(class Wide extends Cart {}),
        mount(class Narrow extends Cart {}),
        mount(observerClass('Cart')),
        mount(List, 'Saved'),
        mount(class Short extends List {}, 'Saved'),
      ]);
      expect(diagnose()).to.eql([]);
    });
  });

  describe('a renamed class', () => {
    const renamed = () =>
      class _Cart extends StruxElement {
        static properties = { count: {} };
      };

    it('is reported before it publishes, and after it has left', async () => {
      observe({ Cart: { count: true } }, ignore);
      const cart = await mount(renamed());
      const expected = ['warning unknown-source', 'warning renamed-class'];
      expect(codes()).to.eql(expected);
      expect(messages()[1]).to.match(/"_Cart".*struxName.*keepNames/);

      cart.count = 1;
      await cart.updateComplete;
      expect(takeWarnings()).to.have.length(1);
      expect(codes()).to.eql(expected);
      cart.remove();
      expect(codes()).to.eql(expected);
    });

    it('is no problem if it is silent and every rule has its source', async () => {
      publish('Cart', { count: 1 });
      observe({ Cart: { count: true } }, ignore);
      await mount(renamed());
      expect(diagnose()).to.eql([]);
    });
  });

  describe('a secret that no rule reads', () => {
    const loginClass = (keys) =>
      class extends StruxElement {
        static struxName = 'Login';
        static struxKeys = keys;
        static properties = { user: {}, password: {} };
      };

    async function logIn(type) {
      const login = Object.assign(await mount(type), { user: 'ada', password: 'hunter2' });
      await login.updateComplete;
    }

    it('is a warning that names struxKeys, and not the value', async () => {
      await logIn(loginClass());
      expect(diagnose()).to.eql([
        {
          code: 'exposed-secret',
          severity: 'warning',
          message:
            '"Login" publishes the key "password", which looks like a secret. No rule reads it, but any script on the page can. List only the keys that others need in its static struxKeys.',
        },
      ]);
    });

    it('is no problem once struxKeys keeps it in', async () => {
      await logIn(loginClass(['user']));
      expect(diagnose()).to.eql([]);
    });

    it('is no problem while a rule or a select reads that key of that source', () => {
      publish('Session', { user: 'ada', token: 'abc' });
      publish('Other', { token: 'def' });
      observe({ Session: { user: true }, Other: { token: true } }, ignore);
      expect(messages()).to.have.length(1);
      expect(messages()[0]).to.match(/^"Session" .*"token".*Leave the key out of publish\(\)/);
      select('Session', 'token').subscribe(ignore);
      expect(diagnose()).to.eql([]);
    });

    it('is information if a link sends it, and a matter for the other end if one receives it', () => {
      publish('Session', { token: 'abc' });
      const unlink = openLink({ send: ['Session'] });
      expect(codes()).to.eql(['info exposed-secret']);
      unlink();
      openLink({ receive: ['Session'] });
      expect(codes()).to.eql(['warning exposed-secret']);
      expect(messages()[0]).to.include("at the link's other end");
    });

    function reported(slice) {
      publish('Form', slice);
      return messages().map((message) => message.match(/the key "(.*?)"/)[1]);
    }
    const texts = (keys) => Object.fromEntries(keys.split(/\s+/).map((key) => [key, 'text']));

    it('is found in any spelling, and before it is filled in', () => {
      const slice = {
        ...texts(`newPassword password2 passwordConfirmation _password PASSWORD passphrase pwd token
          accessToken refresh_token githubToken IDToken apiKey apikey X-API-Key clientSecret
          privateKey secretAccessKey jwt authorization cardNumber ssn`),
        oldPassword: '',
        csrfToken: null,
        cvv: 123,
        pin: '0420',
        credentials: { user: 'ada' },
        authTokens: ['abc'],
      };
      expect(reported(slice)).to.eql(Object.keys(slice));
    });

    it('is not seen in keys that only sound alike, or are about one', () => {
      const slice = {
        ...texts(`author authorized secretary tokenizer compass passenger key sortKey publicKey
          accessKey tokenType passwordError passwordLabel passwordStrength nextPageToken designToken
          spin zipCode 密码`),
        tokenCount: 3,
        token: 7,
        tokens: ['let', 'x'],
        showPassword: true,
        secret: false,
        hasToken: undefined,
        resetPassword: ignore,
        passwordInput: document.createElement('input'),
        pin: { x: 1, y: 2 },
        credentials: 'include',
      };
      expect(reported(slice)).to.eql([]);
    });
  });

  it('gives each cycle once, as information', () => {
    const hears = { A: ['C'], B: ['A'], C: ['B'], D: ['C', 'D'], E: ['A', 'D'] };
    for (const [name, sources] of Object.entries(hears)) {
      publish(name, { n: 0 });
      observe(Object.fromEntries(sources.map((source) => [source, { n: true }])), ignore, { name });
    }
    expect(codes()).to.eql(['info cycle', 'info cycle']);
    expect(messages().map((message) => message.match(/: (.*?)\./)[1])).to.eql([
      'A → B → C → A',
      'D → D',
    ]);
  });
});
