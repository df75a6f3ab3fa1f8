import { link } from 'strux/link';
import './wiring.js';

// The checkout runs on another origin. Only these names cross, and only this way round.
link(document.querySelector<HTMLIFrameElement>('#checkout')!, {
  origin: import.meta.env.VITE_CHECKOUT_ORIGIN,
  send: ['Cart', 'Shipping'],
  receive: ['Checkout'],
});

// A production build drops this line, and with it every schema.
if (import.meta.env.DEV) void import('./contracts.js');

/** Fetches a team's bundle by its address, so that none of it ends up in the shell's. */
function load(team: string) {
  return import(/* @vite-ignore */ `${location.origin}/${team}.js`).catch((error: unknown) => {
    document.querySelector<HTMLElement>('#load-error')!.hidden = false;
    throw error;
  });
}

const care = document.querySelector<HTMLDetailsElement>('#care')!;
const loadCare = () => care.open && load('care');
care.addEventListener('toggle', loadCare);
// It may have been opened before this bundle arrived.
void loadCare();

const inspector = document.querySelector<HTMLButtonElement>('#inspector')!;
inspector.addEventListener('click', async () => {
  const { toggleInspector } = await load('inspector');
  inspector.ariaPressed = String(toggleInspector());
});
inspector.disabled = false;
