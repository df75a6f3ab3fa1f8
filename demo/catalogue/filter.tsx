import { useStruxState } from 'strux/react-bridge';

const CHOICES = [
  { light: 'any', label: 'All' },
  { light: 'sun', label: 'For sun' },
  { light: 'shade', label: 'For shade' },
] as const;

/** Every component that calls this has the same state. It is this team's own, and needs no wiring. */
export const useFilter = () => useStruxState('Filter', { light: 'any' }, { shared: true });

export function Filter() {
  const [filter, setFilter] = useFilter();

  return (
    <div className="filter" role="group" aria-label="Filter by light">
      {CHOICES.map(({ light, label }) => (
        <button
          key={light}
          aria-pressed={light === filter.light}
          onClick={() => setFilter({ light })}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
