/** While `StruxEventMap` is empty, any event and request compiles, with a state map or without. */
import { emit, request, wire } from 'strux';

declare const name: string;

emit('Menu', 'closed');
emit(name, name, { any: 'payload' });
emit('Cart', 'count', 1);
export const reply: Promise<number> = request('Catalogue', 'add', 'fern', { timeout: 1 });
void request(name, name);
// @ts-expect-error -- A key is needed even without a map.
emit('Menu');
// @ts-expect-error -- Options are checked too.
void request('Catalogue', 'add', 'fern', { timeout: '1s' });

wire({ Badge: { Cart: { count: { into: 'isEmpty', map: (count) => count === 0 } } } });
// @ts-expect-error -- So is the form of a rule.
wire({ Badge: { Cart: { count: { into: true } } } });
// @ts-expect-error -- It has either `into` or `answer`.
wire({ Badge: { Cart: { count: { into: 'n', answer: true } } } });
wire({ Badge: { Cart: { count: { into: name, map: (count) => count + 1 } } } });
wire({ Badge: { Cart: { count: { map: (count) => count + 1, into: `${name}Count` } } } });
