import { expect } from '@open-wc/testing';
import { LitElement } from 'lit';
import { StruxElement } from 'strux';
import { takeErrors } from '../support/page.js';
import { render } from '../support/react.jsx';

let tags = 0;

/** What an element shows of `read` as React gives it one `state` after another. */
function follow(type, values, read) {
  const Tag = `state-element-${tags++}`;
  customElements.define(Tag, type);
  const { host, rerender } = render(null);
  return values.map((state) => {
    rerender(state === 'absent' ? <Tag /> : <Tag state={state} />);
    return read(host.firstChild);
  });
}

const values = ['error', 'ok', 5, true, false, 'absent', 'again', undefined];

const elements = {
  'only styles it': (Base) => class extends Base {},
  'maps it to a property': (Base) =>
    class extends Base {
      static properties = { status: { attribute: 'state' } };
    },
};

for (const [label, define] of Object.entries(elements)) {
  it(`gives React's state prop as an attribute to an element that ${label}`, () => {
    const read = (element) => [element.getAttribute('state'), element.status];
    expect(follow(define(StruxElement), values, read)).to.eql(
      follow(define(LitElement), values, read),
    );
    const states = follow(define(StruxElement), values, ({ state }) => state);
    expect(states).to.eql(values.map(() => ({})));
  });
}

it("leaves React's state prop, and the element's own writes, to a plain property", () => {
  const define = (Base) =>
    class extends Base {
      constructor() {
        super();
        this.state = 'idle';
      }
    };
  const read = (element) => [element.getAttribute('state'), element.state];
  expect(follow(define(StruxElement), values, read)).to.eql(
    follow(define(LitElement), values, read),
  );

  class Late extends StruxElement {
    connectedCallback() {
      super.connectedCallback();
      this.state = 'idle';
    }
  }
  expect(follow(Late, ['absent'], read)).to.eql([[null, 'idle']]);
});

it('reports once that React has left no record of its props on an element', () => {
  function writeWithoutFiber(element) {
    const key = Object.keys(element).find((name) => name.startsWith('__reactFiber$'));
    delete element[key];
    element.state = 'error';
  }
  for (let count = 0; count < 2; count++) {
    follow(class extends StruxElement {}, ['absent'], writeWithoutFiber);
  }
  const messages = takeErrors().map(({ message }) => message);
  expect(messages).to.have.length(1);
  expect(messages[0]).to.match(/^\[strux] .* no __reactFiber\$ .* on <state-element-\d+>/);
});
