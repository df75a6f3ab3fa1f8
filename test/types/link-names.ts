/** A link takes the names of both maps, and no others. */
import { link } from 'strux/link';

declare global {
  interface StruxStateMap {
    Cart: { count: number };
  }
  interface StruxEventMap {
    Dialog: { confirm: (question: string) => boolean };
  }
}

declare const port: MessagePort;

link(port, { send: ['Cart', 'Dialog'], requests: ['Dialog'] });
link(port, { receive: ['Cart', 'Dialog'], requests: ['Cart'] });
// @ts-expect-error -- In neither map.
link(port, { send: ['Dialogue'] });
// @ts-expect-error -- In neither map.
link(port, { receive: ['Dialogue'] });
// @ts-expect-error -- In neither map.
link(port, { send: ['Dialog'], requests: ['Dialogue'] });
