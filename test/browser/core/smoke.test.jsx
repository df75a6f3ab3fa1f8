import { expect } from '@open-wc/testing';
import { createRoot } from 'react-dom/client';
import { version } from 'react';
import { html } from 'lit';
import { StruxElement, store, wire } from 'strux';
import { Component } from 'strux/react-bridge';
import { container, until } from '../support/page.js';
it('works', async () => {
  class Src extends Component {
    state = { n: 0 };
    componentDidMount = () => this.setState({ n: 1 });
    render() {
      return <b>x</b>;
    }
  }
  class Obs extends StruxElement {
    static properties = { n: {} };
    componentTakesState(a, s, d) {
      this.n = d.n;
    }
    render() {
      return html`${this.n}`;
    }
  }
  customElements.define('x-obs', Obs);
  wire({ Obs: { Src: { n: true } } });
  container().append(new Obs());
  createRoot(container()).render(<Src />);
  await until(() => store.getState().Obs);
  expect(store.getState()).to.eql({ Src: { n: 1 }, Obs: { n: 1 } });
  console.log(version);
});
