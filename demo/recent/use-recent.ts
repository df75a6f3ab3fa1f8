import { useStruxMethods, useStruxState } from 'strux/vue';

const LIMIT = 4;

/** The plants that were viewed last, newest first. */
export function useRecent() {
  const recent = useStruxState('Recent', { plants: [] });

  useStruxMethods('Recent', {
    remember(plant) {
      const others = recent.plants.filter(({ id }) => id !== plant.id);
      recent.plants = [plant, ...others].slice(0, LIMIT);
    },
  });

  return recent;
}
