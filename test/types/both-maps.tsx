/** With both maps, every name, key, payload and reply is checked. */
import {
  StruxElement,
  clear,
  emit,
  observe,
  publish,
  request,
  select,
  wire,
  type AnswerRule,
  type Delivery,
  type Diff,
  type Rule,
} from 'strux';
import { Component, useStruxValue, useTakesState } from 'strux/react-bridge';
import { typeOf } from './type-of.js';

interface Product {
  id: string;
}

declare global {
  interface StruxStateMap {
    Cart: { count: number };
    Catalogue: { page: number };
  }
  interface StruxEventMap {
    Catalogue: { viewed: Product; add: (product: Product) => number };
    Dialog: { confirm: (question: string) => Promise<boolean> };
    [row: `Row/${string}`]: { picked: number };
  }
}

declare const product: Product;

emit('Catalogue', 'viewed', product);
emit(`Row/${product.id}`, 'picked', 1);
// @ts-expect-error -- A wrong payload.
emit('Catalogue', 'viewed', 'fern');
// @ts-expect-error -- Under a pattern of names too.
emit('Row/1', 'picked', 'one');
// @ts-expect-error -- A missing payload.
emit('Catalogue', 'viewed');
// @ts-expect-error -- An unknown sender.
emit('Catalog', 'viewed', product);
// @ts-expect-error -- An unknown event.
emit('Catalogue', 'seen', product);
// @ts-expect-error -- A request as an event.
emit('Catalogue', 'add', product);
// @ts-expect-error -- A state key as an event.
emit('Catalogue', 'page', 1);
// @ts-expect-error -- Also of a name that has only state.
emit('Cart', 'count', 1);
// @ts-expect-error -- An event takes no options.
emit('Catalogue', 'viewed', product, { timeout: 1 });

typeOf(request('Catalogue', 'add', product)).is<Promise<number>>(true);
typeOf(request('Dialog', 'confirm', 'Sure?', { timeout: 1, signal: undefined })).is<
  Promise<boolean>
>(true);
// @ts-expect-error -- A wrong payload.
void request('Catalogue', 'add', 'fern');
// @ts-expect-error -- A missing payload.
void request('Catalogue', 'add');
// @ts-expect-error -- An unknown request.
void request('Catalogue', 'remove', product);
// @ts-expect-error -- Another sender's request.
void request('Catalogue', 'confirm', 'Sure?');
// @ts-expect-error -- An event as a request.
void request('Catalogue', 'viewed', product);
// @ts-expect-error -- A state key as a request.
void request('Catalogue', 'page', 1);
// @ts-expect-error -- An unknown option.
void request('Catalogue', 'add', product, { timout: 1 });

// @ts-expect-error -- An event is not state.
publish('Catalogue', { viewed: product });
// @ts-expect-error -- It cannot be selected.
select('Catalogue', 'viewed');
// @ts-expect-error -- A name that only sends has nothing to clear.
clear('Dialog');

wire({
  Cart: {
    Catalogue: { add: { answer: (payload) => typeOf(payload).is<Product>(true) } },
    Dialog: { confirm: { answer: true } },
  },
  Analytics: {
    Catalogue: {
      page: (now) => typeOf(now).is<number>(true),
      viewed: (payload) => typeOf(payload).is<Product>(true),
      add: (payload) => typeOf(payload).is<Product>(true),
    },
    'Row/1': { picked: (payload) => typeOf(payload).is<number>(true) },
  },
  Badge: {
    Cart: { count: { into: 'n', map: (count) => typeOf(count).is<number>(true) } },
    Catalogue: { viewed: { into: 'last', map: (payload) => typeOf(payload).is<Product>(true) } },
  },
});
// @ts-expect-error -- An unknown source.
wire({ Cart: { Catalog: { add: true } } });
// @ts-expect-error -- A key of neither map.
wire({ Cart: { Catalogue: { remove: true } } });
// @ts-expect-error -- An event cannot be answered.
wire({ Cart: { Catalogue: { viewed: { answer: true } } } });
// @ts-expect-error -- Nor can state.
wire({ Cart: { Catalogue: { page: { answer: true } } } });
// @ts-expect-error -- Nor that of a name without events.
wire({ Badge: { Cart: { count: { answer: true } } } });
// @ts-expect-error -- A validator for another payload.
wire({ Cart: { Catalogue: { add: { answer: (payload: string) => payload } } } });
// @ts-expect-error -- A map for another value.
wire({ Badge: { Cart: { count: { into: 'n', map: (count: string) => count } } } });
// @ts-expect-error -- A rule has either `into` or `answer`.
wire({ Cart: { Catalogue: { add: { into: 'last', answer: true } } } });
// @ts-expect-error -- A map needs `into`.
wire({ Badge: { Cart: { count: { map: String } } } });

declare const heard: Rule<Product>;
declare const answered: AnswerRule<Product>;
wire({
  Analytics: { Catalogue: { viewed: heard, add: heard } },
  Cart: { Catalogue: { add: answered } },
});

declare const diff: Diff<'Catalogue'>;
typeOf(diff).is<{ page?: number; viewed?: Product; add?: Product }>(true);

observe({ Catalogue: { add: { answer: true } } }, (_appState, _source, { add }) =>
  typeOf(add).is<Product | undefined>(true),
);
observe({ Cart: { count: true }, Dialog: { confirm: true } }, (_appState, source, diff) => {
  if (source === 'Dialog') typeOf(diff.confirm).is<string | undefined>(true);
  else typeOf(diff.count).is<number | undefined>(true);
});
// @ts-expect-error -- An unknown key beside a known one.
observe({ Catalogue: { viewed: true, seen: true } }, () => {});

class Cart extends StruxElement {
  componentTakesState(...[, source, diff]: Delivery) {
    if (source === 'Catalogue') typeOf(diff.add).is<Product | undefined>(true);
    return 1;
  }
}
Cart.takesStateWhen({ Catalogue: { add: { answer: true } } });

class Dialog extends Component {
  async componentTakesState(...[, , diff]: Delivery<'Dialog'>) {
    return confirm(diff.confirm);
  }
}
Dialog.takesStateWhen({ Dialog: { confirm: { answer: true } } });

export function Hooks() {
  useTakesState({ Catalogue: { viewed: true } }, (_appState, _source, diff) =>
    typeOf(diff.viewed).is<Product | undefined>(true),
  );
  // @ts-expect-error -- An event has no value to read.
  useStruxValue('Catalogue', 'viewed');
}
