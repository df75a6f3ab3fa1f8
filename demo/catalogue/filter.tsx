import { useStruxState } from 'strux/react-bridge';

const CHOICES = [
  { light: 'any', label: 'All' },
  { light: 'sun', label: 'For sun' },
  { light: 'shade', label: 'For shade' },
] as const;

export function Filter() {
  const [filter, setFilter] = useStruxState('Filter', { light: 'any' }, { publishInitial: true });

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
