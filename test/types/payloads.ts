/** Which payloads may be left out, and what observers then get. */
/* oxlint-disable typescript/no-explicit-any -- It is one of the payloads. */
import { emit, request, type Diff } from 'strux';
import { typeOf } from './type-of.js';

type Shape = { kind: 'dot' } | { kind: 'line'; length: number };

declare global {
  interface StruxStateMap {
    Cart: { count: number };
  }
  interface StruxEventMap {
    Events: {
      none: void;
      missing: undefined;
      flag: true;
      toggled: boolean;
      optional?: string;
      orVoid: string | void;
      orUndefined: string | undefined;
      orNull: string | null;
      shape: Shape;
      list: string[];
      orFunction: string | (() => string);
      anything: any;
      unknown: unknown;
    };
    Requests: {
      none: () => void;
      voided: (payload: void) => number;
      optional: (query?: string) => string[];
      toggle: (isOpen: boolean) => boolean;
      draw: (shape: Shape) => Promise<Shape | null>;
      anything: (payload: any) => any;
      method(id: string): number;
      maybe?: (id: string) => number;
      two: (id: string, count: number) => void;
    };
    Log: Record<string, number>;
  }
}

declare const condition: boolean;
declare const shape: Shape;
declare const events: Required<Diff<'Events'>>;
declare const requests: Required<Diff<'Requests'>>;

emit('Events', 'none');
emit('Events', 'missing');
emit('Events', 'flag');
emit('Events', 'flag', true);
emit('Events', condition ? 'none' : 'flag');
typeOf([events.none, events.missing, events.flag] as const).is<readonly [true, true, true]>(true);
// @ts-expect-error -- It has no payload.
emit('Events', 'none', 1);
// @ts-expect-error -- It would arrive as `undefined`, where observers are promised `true`.
emit('Events', 'none', undefined);

emit('Events', 'toggled', false);
emit('Events', 'toggled', condition);
typeOf(events.toggled).is<boolean>(true);
// @ts-expect-error -- A boolean has to be said, although `true` would fit.
emit('Events', 'toggled');

emit('Events', 'optional');
emit('Events', 'optional', 'a');
emit('Events', 'orVoid');
emit('Events', 'orVoid', 'a');
typeOf(events.optional).is<string | true>(true);
typeOf(events.orVoid).is<string | true>(true);
// @ts-expect-error -- An optional payload is still checked.
emit('Events', 'optional', 1);

emit('Events', 'orUndefined', undefined);
emit('Events', 'orNull', null);
typeOf(events.orNull).is<string | null>(true);
// @ts-expect-error -- It would arrive as `true`.
emit('Events', 'orUndefined');

emit('Events', 'shape', shape);
emit('Events', 'shape', { kind: 'line', length: 1 });
emit('Events', 'list', []);
emit('Events', 'orFunction', () => 'a');
typeOf(events.shape).is<Shape>(true);
typeOf(events.list).is<string[]>(true);
// @ts-expect-error -- No member of the union.
emit('Events', 'shape', { kind: 'line' });

emit('Events', 'anything');
emit('Events', 'anything', shape);
emit('Events', 'unknown');
emit('Events', 'unknown', 1);
typeOf(events.anything).is<any>(true);
typeOf(events.unknown).is<unknown>(true);
// @ts-expect-error -- `any` is an event.
void request('Events', 'anything', 1);

emit('Log', 'whatever', 1);
// @ts-expect-error -- Any key, but not any payload.
emit('Log', 'whatever', 'one');

typeOf(request('Requests', 'none')).is<Promise<void>>(true);
typeOf(request('Requests', 'voided')).is<Promise<number>>(true);
void request('Requests', 'none', true, { timeout: 1 });
typeOf(requests.none).is<true>(true);
// @ts-expect-error -- Options are not the payload.
void request('Requests', 'none', { timeout: 1 });
// @ts-expect-error -- It would arrive as `undefined`, where the answerer is promised `true`.
void request('Requests', 'none', undefined, { timeout: 1 });

typeOf(request('Requests', 'optional')).is<Promise<string[]>>(true);
void request('Requests', 'optional', 'a');
void request('Requests', 'optional', undefined, { timeout: 1 });
typeOf(requests.optional).is<string | true>(true);

typeOf(request('Requests', 'toggle', condition)).is<Promise<boolean>>(true);
// @ts-expect-error -- A boolean has to be said.
void request('Requests', 'toggle');

typeOf(request('Requests', 'draw', shape)).is<Promise<Shape | null>>(true);
typeOf(request('Requests', 'anything', shape)).is<Promise<any>>(true);
typeOf(request('Requests', 'method', 'a')).is<Promise<number>>(true);
typeOf(request('Requests', 'maybe', 'a')).is<Promise<number>>(true);
// @ts-expect-error -- A request has one payload, so the second parameter could never arrive.
void request('Requests', 'two', 'a');
