import { createRoot } from 'react-dom/client';
import { useStruxState } from 'strux/react-bridge';
import styles from './care.css?inline';

const WATERING: Record<string, string> = {
  aloe: 'Water every 3 weeks',
  cactus: 'Water once a month',
  fern: 'Water twice a week',
  pilea: 'Water once a week',
  'rubber-fig': 'Water every 10 days',
  'snake-plant': 'Water every 3 weeks',
};

/** It loads long after the cart was filled, and the wiring still gives it the cart's lines. */
function CarePlan() {
  const [{ lines }] = useStruxState('CarePlan', { lines: [] }, { keys: [] });

  if (!lines.length) return <p>Add a plant to see how to look after it.</p>;
  return (
    <dl>
      {lines.map(({ product }) => (
        <div key={product.id}>
          <dt>{product.name}</dt>
          <dd>{WATERING[product.id] ?? 'Water when the soil is dry'}</dd>
        </div>
      ))}
    </dl>
  );
}

createRoot(document.querySelector('#care-plan')!).render(
  <>
    <style>{styles}</style>
    <CarePlan />
  </>,
);
