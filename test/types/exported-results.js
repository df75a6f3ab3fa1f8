/**
 * For each export of each entry, what a library might export in turn without writing a type. The
 * library's declarations then have to name every type in the result. Each case is a module of its
 * own, which imports only that export and, as `Strux`, the entry's types.
 */

/** A hook that takes `(name, initialState)`: with a fixed name, and wrapped in a generic function. */
const stateHook = (hook) => `
  export const useCart = () => ${hook}('Cart', { count: 0 });
  export const useMore = () => ${hook}('Cart', () => ({ count: 0, isOpen: false }));
  export const useAny = <Initial extends { count: number }>(initial: Initial) => ${hook}('Cart', initial);`;

const valueHook = (hook) => `
  export const useCount = () => ${hook}('Cart', 'count');
  export const useKey = <Key extends 'count'>(key: Key) => ${hook}('Cart', key);`;

const observerHook = (hook) =>
  `export const useCart = () => ${hook}({ Cart: { count: true } }, () => {});`;

const methodsHook = (hook) => `
  export const useCart = () => ${hook}('Cart', { add: (id) => id.length });`;

const element = (base) => `
  export const Base = ${base};
  export class Cart extends ${base} {}
  export const { takesStateWhen } = Cart;
  export const members = (cart: Cart) => [cart.state, cart.setState, cart.componentTakesState] as const;`;

const component = (base) => `
  export const Base = ${base};
  export class Cart extends ${base}<{ id: string }, { count: number }> {}
  export const create = () => new ${base}({ id: 'a' });
  export const { takesStateWhen } = Cart;
  export const members = (cart: Cart) => [cart.props, cart.setState, cart.componentTakesState] as const;`;

const core = {
  clear: `export const result = clear('Cart');`,
  emit: `export const result = emit('Catalogue', 'viewed', 'fern');`,
  exposeMethods: `
    ${methodsHook('exposeMethods')}
    export const ofCart = exposeMethods<'Cart'>;
    export const copy = (methods: Strux.MethodsOf<'Cart'>, inputs: Strux.InputsOf<'Badge'>) =>
      [{ ...methods }, { ...inputs }, methods.add] as const;`,
  forget: `export const result = forget('Cart');`,
  observe: `export const stop = observe({ Cart: { count: true } }, () => {});`,
  onError: `export const stop = onError(() => {});`,
  publish: `
    export const result = publish('Cart', { count: 1 });
    export const ofCart = publish<'Cart'>;`,
  request: `
    export const reply = request('Catalogue', 'add', 'fern');
    export const ask = <Key extends 'add'>(...rest: Parameters<typeof request<'Catalogue', Key>>) =>
      request<'Catalogue', Key>(...rest);`,
  select: `
    export const count = select('Cart', 'count');
    export const stop = count.subscribe(() => {});
    export const ofKey = <Source extends Strux.SourceName>(source: Source, key: keyof Strux.StateOf<Source> & string) =>
      select(source, key);`,
  store: `
    export const same = store;
    export const state = store.getState();
    export const stop = store.subscribe(() => {});`,
  wire: `
    export const stop = wire({ Badge: { Cart: { count: [{ into: 'count' }] } } });
    export const copy = (wiring: Parameters<typeof wire>[0]) => [wiring, { ...wiring }] as const;
    export const parts = (rules: Strux.WireRules<'Badge'>) => [rules.Cart, rules.Cart?.count] as const;`,
};

export const cases = {
  'strux/core': core,
  strux: {
    ...core,
    StruxElement: element('StruxElement'),
    withStrux: `import { LitElement } from 'lit'; ${element('withStrux(LitElement)')}`,
  },
  'strux/react-bridge': {
    ...core,
    Component: component('Component'),
    PureComponent: component('PureComponent'),
    useStruxMethods: methodsHook('useStruxMethods'),
    useStruxState: stateHook('useStruxState'),
    useStruxValue: valueHook('useStruxValue'),
    useTakesState: observerHook('useTakesState'),
  },
  'strux/vue': {
    ...core,
    useStruxMethods: methodsHook('useStruxMethods'),
    useStruxState: stateHook('useStruxState'),
    useStruxValue: valueHook('useStruxValue'),
    useTakesState: observerHook('useTakesState'),
  },
  'strux/angular': {
    ...core,
    injectStruxMethods: methodsHook('injectStruxMethods'),
    injectStruxState: stateHook('injectStruxState'),
    injectStruxValue: valueHook('injectStruxValue'),
    injectTakesState: observerHook('injectTakesState'),
  },
  'strux/testing': {
    callMethod: `
      export const reply = callMethod('Cart', 'add', 'fern');
      export const add = callMethod<'Cart', 'add'>;
      export const ofKey = <Key extends 'add'>() => callMethod<'Cart', Key>;`,
    failOnErrors: `export const result = failOnErrors(() => {});`,
    record: `
      export const recording = record();
      export const { changes, events, deliveries, stop } = recording;
      export const parts = [{ ...changes[0] }, { ...events[0] }, { ...deliveries[0] }] as const;`,
    reset: `export const result = reset();`,
    setInputs: `export const result = setInputs('Badge', { count: 1 });`,
  },
  'strux/devtools': {
    StruxInspector: `
      export class Panel extends StruxInspector {}
      export const create = () => new StruxInspector();`,
    connectReduxDevTools: `export const stop = connectReduxDevTools();`,
    describeWiring: `
      export const wiring = describeWiring();
      export const { sources, observers, rules } = wiring;
      export const parts = [{ ...sources[0] }, { ...observers[0] }, { ...rules[0] }] as const;`,
    diagnose: `
      export const problems = diagnose();
      export const parts = { ...problems[0] };`,
    mountInspector: `export const unmount = mountInspector();`,
    toMermaid: `export const text = toMermaid();`,
    trace: `
      export const stop = trace(() => {});
      export const parts = (change: Strux.TracedChange) => [{ ...change }, { ...change.outcomes[0] }] as const;`,
  },
  'strux/contracts': {
    checkContracts: `
      export const stop = checkContracts({ Cart: { events: { ping: {} } } }, { freeze: true });
      export const same = (contract: Strux.Contract) => contract;`,
  },
  'strux/link': {
    link: `export const unlink = link(new MessageChannel().port1, { send: ['Cart'] });`,
  },
  'strux/persist': {
    persist: `export const stop = persist('Cart', { keys: ['count'] });`,
  },
};
