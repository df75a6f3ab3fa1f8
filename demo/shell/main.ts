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
