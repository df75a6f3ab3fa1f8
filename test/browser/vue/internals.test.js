/** What happens in a version of Vue that lacks one of the undocumented fields that Strux reads. */
import { expect } from '@open-wc/testing';
import { getCurrentInstance, reactive, toRef } from 'vue';
import { publish, useStruxState } from 'strux/vue';
import { takeErrors } from '../support/page.js';
import { inScope, mountApp } from '../support/vue.js';

function expectOneReport(field) {
  const messages = takeErrors().map(({ message }) => message);
  expect(messages).to.have.length(1);
  expect(messages[0])
    .to.match(/^\[strux] Vue 3\.\d/)
    .and.include(`has no ${field},`);
}

for (const path of ['scope', 'isMounted', 'isDeactivated', 'parent', 'root', 'props', 'vnode.el']) {
  it(`reports once that a component instance has no ${path}`, () => {
    function setup() {
      const instance = getCurrentInstance();
      const [holder, field] = path === 'vnode.el' ? [instance.vnode, 'el'] : [instance, path];
      const value = holder[field];
      delete holder[field];
      useStruxState('Cart', {});
      holder[field] = value;
      return () => null;
    }
    mountApp(setup);
    mountApp(setup);
    expectOneReport(`instance.${path}`);
  });
}

it('reports once that a ref from toRef does not show its object, and never sets that ref', () => {
  const source = reactive({ id: 1 });
  const id = Object.create(Object.getPrototypeOf(toRef(source, 'id')), {
    __v_isRef: { value: true },
    value: {
      get: () => source.id,
      set(value) {
        source.id = value;
      },
    },
  });
  inScope(() => useStruxState('Cart', { id }, { shared: true }));
  for (const value of [2, 3]) publish('Cart', { id: value });
  expect(source.id).to.equal(1);
  expectOneReport('toRef()._object');
});
