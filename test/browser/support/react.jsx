import { Activity, Component, createRef, Suspense, useState } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { afterTest, container } from './page.js';

/** Renders into a root of its own, synchronously. */
export function render(element) {
  const host = container();
  const root = createRoot(host);
  const rerender = (next) => flushSync(() => root.render(next));
  afterTest(() => root.unmount());
  rerender(element);
  return { host, rerender, unmount: () => root.unmount() };
}

/** Renders a class into a root of its own, and also returns its instance. */
export function mount(Type, props, wrap = (element) => element) {
  const ref = createRef();
  return { ...render(wrap(<Type {...props} ref={ref} />)), instance: ref.current };
}

/** Keeps what React itself logs for a failed render out of the report, for one test. */
export function muteConsoleErrors() {
  const { error } = console;
  const { onerror } = window;
  console.error = () => {};
  // In development React 18 throws even a caught error again, inside an event listener.
  window.onerror = () => true;
  const stop = (event) => (event.preventDefault(), event.stopImmediatePropagation());
  window.addEventListener('error', stop, true);
  afterTest(() => {
    console.error = error;
    window.onerror = onerror;
    window.removeEventListener('error', stop, true);
  });
}

export class Boundary extends Component {
  state = { error: null };
  static getDerivedStateFromError(error) {
    return { error };
  }
  render() {
    return this.state.error
      ? `${this.state.error.name}: ${this.state.error.message}`
      : this.props.children;
  }
}

const never = new Promise(() => {});

function Suspender({ hidden }) {
  if (hidden) throw never;
  return null;
}

function hider(Frame) {
  return () => {
    let setHidden;
    function Hider({ children }) {
      const [hidden, set] = useState(false);
      setHidden = set;
      return <Frame hidden={hidden}>{children}</Frame>;
    }
    return {
      wrap: (children) => <Hider>{children}</Hider>,
      hide: () => flushSync(() => setHidden(true)),
      show: () => flushSync(() => setHidden(false)),
    };
  };
}

/** The ways in which this React hides a tree and keeps its state. */
export const hiders = {
  Suspense: hider(({ hidden, children }) => (
    <Suspense>
      {children}
      <Suspender hidden={hidden} />
    </Suspense>
  )),
  ...(Activity && {
    Activity: hider(({ hidden, children }) => (
      <Activity mode={hidden ? 'hidden' : 'visible'}>{children}</Activity>
    )),
  }),
};
