/** What a library might export without writing its type. Its declarations have to name each one. */
import {
  emit,
  observe,
  request,
  wire,
  type Delivery,
  type Diff,
  type Rule,
  type Rules,
} from 'strux/core';

export const add = (id: string) => request('Catalogue', 'add', id);
export const viewed = (id: string) => emit('Catalogue', 'viewed', id);
export const api = { emit, request, observe, wire };
export const ask = request<'Catalogue', 'add'>;
export const tell = emit<'Catalogue', 'viewed'>;
export const bound = emit.bind(undefined);

export const rules = {
  Catalogue: { add: { answer: (id) => id !== '' } },
  Cart: { count: { into: 'n', map: (count) => count + 1 } },
} satisfies Rules;
export const copy = (all: Rules) => ({ ...all });
export const same = (all: Rules) => all;
export const ofCatalogue = (all: Rules) => all.Catalogue;
export const ofCart = (all: Rules) => all.Cart;
export const addRule = (all: Rules) => all.Catalogue?.add;
export const diffOf = (...[, , diff]: Delivery) => diff;
export const spread = (diff: Diff<'Catalogue'>) => ({ ...diff });
export const objectOf = (rule: Rule<number>) => (typeof rule === 'object' ? rule : undefined);
