/** Once `StruxStateMap` has entries, sources, keys and values are checked against it. */
import { from, type Observable } from 'rxjs';
import {
  StruxElement,
  forget,
  observe,
  onError,
  publish,
  select,
  store,
  wire,
  type AppState,
  type Delivery,
} from 'strux';
import { Component, useStruxState, useStruxValue, useTakesState } from 'strux/react-bridge';
import { derived, get, type Readable, type Writable } from 'svelte/store';

interface User {
  name: string | null;
}

declare global {
  interface StruxStateMap {
    Cart: { count: number; items: string[] };
    User: User;
  }
}

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(proof: Same<Actual, Expected>): void;
};

class Badge extends StruxElement {
  componentTakesState(...[appState, source, diff]: Delivery) {
    typeOf(appState.Cart?.count).is<number | undefined>(true);
    if (source === 'Cart') typeOf(diff.count).is<number | undefined>(true);
    else typeOf(diff.name).is<string | null | undefined>(true);
    // @ts-expect-error -- Not before the source is known.
    console.log(diff.count);
  }
}

class Header extends Component {
  componentTakesState(...[, source, diff]: Delivery<'Cart'>) {
    typeOf(source).is<'Cart'>(true);
    typeOf(diff.items).is<string[] | undefined>(true);
  }
}

export class Plain extends Component {
  componentTakesState(_appState: AppState, _source: string, _diff: { count?: number }) {}
}

Badge.takesStateWhen({
  Cart: {
    count: (now, before) => (
      typeOf(now).is<number>(true),
      typeOf(before).is<number | undefined>(true)
    ),
    items: ['always', (now) => typeOf(now).is<string[]>(true)],
  },
});
// @ts-expect-error -- An unknown source.
Header.takesStateWhen({ Crat: { count: true } });
// @ts-expect-error -- An unknown key.
Badge.takesStateWhen({ Cart: { cuont: true } });
// @ts-expect-error -- An unknown mode.
Badge.takesStateWhen({ Cart: { count: ['sometimes', true] } });
// @ts-expect-error -- A validator for another type.
Badge.takesStateWhen({ Cart: { count: (now: string) => now } });

wire({ 'any/name': { User: { name: (now) => typeOf(now).is<string | null>(true) } } });
// @ts-expect-error -- An unknown source.
wire({ Badge: { Crat: { count: true } } });
// @ts-expect-error -- An unknown key.
wire({ Badge: { Cart: { cuont: true } } });

observe({ Cart: { count: (now) => typeOf(now).is<number>(true) } }, (_appState, _source, diff) =>
  typeOf(diff.count).is<number | undefined>(true),
);
observe({ Cart: { count: true }, User: { name: true } }, (_appState, source, diff) => {
  if (source === 'User') typeOf(diff.name).is<string | null | undefined>(true);
  else typeOf(diff.count).is<number | undefined>(true);
});
observe({ Cart: { count: true }, User: { name: true } }, () => {});
observe({ Cart: { count: true }, User: { name: true } }, (appState) => appState.User?.name);
observe({ Cart: { count: true }, User: { name: true } }, (_appState, source) => source.length);
observe({}, (_appState, source, diff) => source === 'Cart' && diff.count, { name: 'Wired' });
// @ts-expect-error -- A handler for another source's diff.
observe({ Cart: { count: true } }, (_appState, _source, diff: User) => diff.name);
// @ts-expect-error -- An unknown source beside a known one.
observe({ Cart: { count: true }, Usr: { name: true } }, () => {});
// @ts-expect-error -- An unknown key beside a known one.
observe({ Cart: { count: true, cuont: true } }, () => {});

publish('Cart', { count: 1 });
// @ts-expect-error -- An unknown source.
publish('Crat', { count: 1 });
// @ts-expect-error -- Another source's key.
publish('Cart', { name: 'ada' });
// @ts-expect-error -- A wrong value.
publish('Cart', { count: 'one' });
// @ts-expect-error -- An unknown source.
forget('Crat');
typeOf(store.getState().User?.name).is<string | null | undefined>(true);

const count = select('Cart', 'count');
typeOf(count.get()).is<number | undefined>(true);
typeOf(select('User', 'name').get()).is<string | null | undefined>(true);
count.subscribe((value) => typeOf(value).is<number | undefined>(true))();
count.subscribe({ next: (value) => typeOf(value).is<number | undefined>(true) }).unsubscribe();
// @ts-expect-error -- An unknown source.
select('Crat', 'count');
// @ts-expect-error -- Another source's key.
select('Cart', 'name');
// @ts-expect-error -- A subscriber that does not expect `undefined`.
count.subscribe((value: number) => value);
// @ts-expect-error -- An observer of another type.
count.subscribe({ next: (value: string | undefined) => value });

typeOf(from(count)).is<Observable<number | undefined>>(true);
typeOf(from(store)).is<Observable<AppState>>(true);

export const readable: Readable<number | undefined> = count;
typeOf(get(count)).is<number | undefined>(true);
derived(count, (value) => typeOf(value).is<number | undefined>(true));
// @ts-expect-error -- A store of another type.
export const readableText: Readable<string | undefined> = count;
// @ts-expect-error -- A selection cannot be written to.
export const writable: Writable<number | undefined> = count;

onError((error) => typeOf(error).is<Error>(true));

wire({ Badge: { Cart: { count: true } } }, { id: 'shop/wiring' });
observe(
  { Cart: { count: true } },
  (_appState, _source, diff) => typeOf(diff.count).is<number | undefined>(true),
  { id: 'shop/title' },
);

export function Hooks() {
  typeOf(useStruxValue('Cart', 'items')).is<string[] | undefined>(true);
  // @ts-expect-error -- Another source's key.
  useStruxValue('Cart', 'name');

  const [user, setUser] = useStruxState('User', { name: null, draft: '' }, { keys: ['name'] });
  setUser({ name: 'ada', draft: user.draft.trim() });
  const [cart] = useStruxState('Cart', { count: 0, items: [] });
  typeOf(cart.items).is<string[]>(true);
  // @ts-expect-error -- A wrong initial value.
  useStruxState('User', { name: 5 });
  // @ts-expect-error -- An unknown source.
  useStruxState('Usr', { name: null });

  useTakesState({ Cart: { count: true }, User: { name: true } }, (_appState, source, diff) => {
    if (source === 'Cart') typeOf(diff.count).is<number | undefined>(true);
  });
  // @ts-expect-error -- An unknown key.
  useTakesState({ Cart: { cuont: true } }, () => {});
}
