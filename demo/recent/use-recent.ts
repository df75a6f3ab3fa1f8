import { useStruxState, useTakesState } from 'strux/vue';

const LIMIT = 4;

/** The plants that were viewed last, newest first. */
export function useRecent() {
  const recent = useStruxState('Recent', { plants: [] });

  // It brings no rules: the shell's wiring gives them to this name.
  useTakesState(
    { Catalogue: {} },
    (_appState, _source, { viewed }) => {
      if (!viewed) return;
      const others = recent.plants.filter(({ id }) => id !== viewed.id);
      recent.plants = [viewed, ...others].slice(0, LIMIT);
    },
    { name: 'Recent' },
  );

  return recent;
}
