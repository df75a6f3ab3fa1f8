/** The script that gives a test its globals. A linked frame writes to the lists of its parent. */
const { log = [], errors = [] } = parent;

addEventListener('error', ({ error }) => errors.push(error.message));
addEventListener('unhandledrejection', ({ reason }) => errors.push(`Unhandled: ${reason}`));
console.warn = console.error = (message) => errors.push(String(message));

addEventListener('message', ({ data }) => {
  if (data === 'ping') parent.postMessage('pong', origin);
});

Object.assign(self, {
  /** What has happened, in order. */
  log,
  /** What was reported or warned about. A test takes out those that it expects. */
  errors,
  /** By copy, a function that runs its bundle, synchronously, and returns the exports. */
  bundles: {},

  /** A handler that logs its calls, as in `Badge hears Cart count=1`. */
  hear: (observer) => (appState, source, diff) => {
    const values = Object.entries(diff).map(([key, value]) => `${key}=${value}`);
    log.push(`${observer} hears ${source} ${values.join(' ')}`);
  },

  /** Stands in for the Redux DevTools extension. */
  __REDUX_DEVTOOLS_EXTENSION__: {
    connect: () => ({
      init() {},
      send: ({ type }, state) => log.push(`DevTools gets ${type} ${JSON.stringify(state)}`),
      unsubscribe() {},
    }),
  },

  async until(condition) {
    const deadline = Date.now() + 20_000;
    while (!condition()) {
      if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
      await new Promise((resolve) => setTimeout(resolve));
    }
  },

  /** Mounts one component of each of a copy's kinds. `optionsFor` gets the kind. */
  async mountEach(copy, optionsFor) {
    const mounted = [];
    for (const [kind, mount] of Object.entries(copy.mount))
      mounted.push(await mount(optionsFor(kind)));
    return mounted;
  },

  /** Returns when the state of each of these components has these values. */
  untilAllHave: (components, values) =>
    until(() =>
      components.every(({ read }) =>
        Object.entries(values).every(([key, value]) => read()[key] === value),
      ),
    ),

  /** Adds the iframe `frame`, which has a store of its own, and loads a copy in it as `far`. */
  addFrame(copy) {
    self.frame = top.appendFrame(document.body);
    self.far = frame.contentWindow.bundles[copy]();
  },

  /** Returns when all that the page and its frame have posted, and its answers, have arrived. */
  async settle() {
    for (let trip = 0; trip < 3; trip++) {
      await new Promise((resolve) => {
        self.onmessage = ({ data }) => data === 'pong' && resolve();
        frame.contentWindow.postMessage('ping', origin);
      });
    }
  },
});
