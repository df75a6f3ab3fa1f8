/** With only `StruxEventMap`, events and requests are checked, and any state compiles. */
import { emit, observe, publish, request, select, wire, type Delivery, type Rules } from 'strux';
import { typeOf } from './type-of.js';

declare global {
  interface StruxEventMap {
    Catalogue: { viewed: string; add: (id: string) => number };
  }
}

emit('Catalogue', 'viewed', 'fern');
typeOf(request('Catalogue', 'add', 'fern')).is<Promise<number>>(true);
// @ts-expect-error -- An unknown sender.
emit('Cart', 'viewed', 'fern');
// @ts-expect-error -- An unknown event.
emit('Catalogue', 'page', 1);
// @ts-expect-error -- A wrong payload.
void request('Catalogue', 'add', 1);

publish('Catalogue', { page: 1 });
select('Cart', 'count');

wire({
  Cart: {
    Catalogue: {
      page: (now) => now > 1,
      viewed: (id) => typeOf(id).is<string>(true),
      add: { answer: (id) => typeOf(id).is<string>(true) },
    },
    User: { name: { into: 'initial', map: (name) => name[0] } },
  },
});
// @ts-expect-error -- A validator for another payload.
wire({ Cart: { Catalogue: { viewed: (id: number) => id } } });
// @ts-expect-error -- An event cannot be answered.
wire({ Cart: { Catalogue: { viewed: { answer: true } } } });

declare const name: string;
const rules: Rules = { [name]: { count: true } };
wire({ Badge: rules });
observe(rules, (_appState, source, diff) => [source.length, diff.count]);
observe({ [name]: { count: true } }, (_appState, _source, diff) => diff.count);
observe({}, (_appState, _source, diff) => diff.count, { name: 'Wired' });

observe({ Catalogue: { viewed: true, page: true } }, (_appState, _source, diff) => {
  typeOf(diff.viewed).is<string | undefined>(true);
  return diff.page.toFixed();
});
observe({ Catalogue: { add: true }, Cart: { count: true } }, (_appState, source, diff) => {
  if (source === 'Catalogue') typeOf(diff.add).is<string | undefined>(true);
  return diff.count;
});
export const handler = (...[, source, diff]: Delivery) => [source.length, diff.count];
