/** With an empty `StruxStateMap`, any name and key compiles. */
import { LitElement, ReactiveElement, html, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import {
  StruxElement,
  forget,
  observe,
  onError,
  publish,
  select,
  store,
  wire,
  withStrux,
  type AppState,
} from 'strux';
import {
  Component,
  PureComponent,
  useStruxState,
  useStruxValue,
  useTakesState,
} from 'strux/react-bridge';

class Left extends Component {
  // oxlint-disable-next-line no-useless-constructor -- 1.0 programs drop their props like this.
  constructor() {
    super();
  }
  componentDidMount() {
    this.setState({ low: 1, high: 2 });
  }
  componentTakesState(appState: AppState, triggerClass: string, diff: { word?: string }) {
    console.log(appState.Right.word, triggerClass, diff);
  }
  render() {
    return <p />;
  }
}

Left.takesStateWhen({ Right: { word: true } });
Left.takesStateWhen({
  Right: {
    low: (now) => now > 0,
    high: ['always', (now, before) => now !== before],
    wide: ['change', (now, before) => now > before],
  },
});
// @ts-expect-error -- A mode is checked even without a map.
Left.takesStateWhen({ Right: { low: ['sometimes', true] } });
// @ts-expect-error -- So is the form of a rule.
Left.takesStateWhen({ Right: { low: false } });

class Row extends PureComponent<{ label: string }, { count: number }> {
  static struxName = 'Row';
  static struxKeys = ['count'];
  static struxPublishInitial = true;
  state = { count: 0 };
  componentTakesState = (_appState: unknown, _source: string, diff: { count: number }) => {
    this.setState(diff);
    this.setState((state, props) => ({ count: state.count + props.label.length }));
    // @ts-expect-error -- React's own checks still apply.
    this.setState({ count: 'one' });
  };
}
export const rows = [<Left struxName="First" />, <Row label="a" struxName="Second" />];
// @ts-expect-error -- A required prop is still required.
export const row = <Row struxName="Second" />;

export class Generic<Props> extends Component<Props> {
  // oxlint-disable-next-line no-useless-constructor -- Its type is what is tested.
  constructor(props: Props) {
    super(props);
  }
}
export const withGeneric = <Props extends object>(props: Props) => <Generic<Props> {...props} />;
export class Totals extends Component<Record<string, number>> {
  render() {
    return Object.values(this.props).map((total) => total.toFixed());
  }
}

export class Themed extends StruxElement {
  protected static finalize() {
    super.finalize();
  }
}
export const asLitClass: typeof LitElement = Themed;
export const useCart = () => useStruxState('Cart', { count: 0 });

export class Counter extends StruxElement<{ count: number }> {
  static struxName = 'Counter';
  static properties = { label: {} };
  state = { count: 0 };
  protected updated(changed: PropertyValues) {
    super.updated(changed);
    this.setState(
      ({ count }) => ({ count: count + 1 }),
      () => this.state.count.toFixed(),
    );
    // @ts-expect-error -- The state is typed.
    this.setState({ count: 'one' });
  }
  componentTakesState(appState: AppState, source: string, diff: { total: number }) {
    console.log(appState, source, diff.total);
  }
  render() {
    return html`${this.state.count}`;
  }
}
Counter.takesStateWhen({ Cart: { total: true } }, { catchUp: true })();
customElements.define('a-counter', Counter);
export const asLit: LitElement = new Counter();

export class Drawer extends StruxElement {
  @property() accessor state: 'open' | 'closed' = 'closed';
  @state() accessor width = 0;
}

class Meter extends ReactiveElement {
  level = 0;
}
export class Gauge extends withStrux(Meter) {
  static struxName = 'Gauge';
  raise() {
    this.setState({ level: this.level + 1 });
  }
}
Gauge.takesStateWhen({ Tank: { level: true } });
customElements.define('a-meter', withStrux(Meter));

interface Session {
  user: string;
}
const session: Session = { user: 'ada' };
publish('Session', session);
wire({ 'header/Badge': { Cart: { count: true } } });
observe({ Cart: { count: true } }, () => {});
observe({ Cart: { count: true } }, (appState) => appState.Cart.count);
observe({}, (_appState, source, diff) => [source.length, diff.count], { name: 'Wired' });
forget('Session');
export const count: number = store.getState().Cart.count;

const user = select('Session', 'user');
export const userName: string = user.get();
user.subscribe((name) => name.length)();
user.subscribe({ next: (name) => name.length }).unsubscribe();
// @ts-expect-error -- A key is needed even without a map.
select('Session');
// @ts-expect-error -- It has to be a string.
select('Session', 0);

onError((error) => [error.message, error.cause])();
onError(async (error) => Promise.resolve(error.stack));
// @ts-expect-error -- A listener gets an error, not its message.
onError((message: string) => message);

wire({}, { id: 'shop/wiring', catchUp: true });
observe({}, () => {}, { id: 'shop/title', name: 'Title' });
// @ts-expect-error -- An id is a string.
wire({}, { id: 1 });
// @ts-expect-error -- For an observer too.
observe({}, () => {}, { id: 1 });
// @ts-expect-error -- A class's rules take no id.
Counter.takesStateWhen({}, { id: 'shop/counter' });

export function Hooks() {
  const [cart, setCart] = useStruxState('Cart', { count: 0, open: false }, { keys: ['count'] });
  setCart({ count: cart.count + 1 });
  // @ts-expect-error -- The state is typed by its initial value.
  setCart({ count: 'one' });
  useTakesState({ User: { name: true } }, (_appState, _source, diff) => diff.name);
  // @ts-expect-error -- A hook ends with its component, and takes no id.
  useTakesState({}, () => {}, { id: 'shop/hook' });
  return useStruxValue('User', 'name');
}
