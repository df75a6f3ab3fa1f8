import type { Line, Product } from '../shared/contract.js';
import { money } from '../shared/money.js';
import { useFilter } from './filter.js';
import { PLANTS } from './plants.js';

interface Props {
  inCart: Line[];
  onAdd: (product: Product) => void;
}

export function PlantList({ inCart, onAdd }: Props) {
  const [{ light: wanted }] = useFilter();
  const plants = PLANTS.filter(({ light }) => wanted === 'any' || light === wanted);

  return (
    <ul className="plants">
      {plants.map(({ light, note, ...product }) => {
        const line = inCart.find((each) => each.product.id === product.id);
        return (
          <li key={product.id}>
            <img className={light} src={product.image} alt="" width="200" height="150" />
            <h3>{product.name}</h3>
            <p className="note">{note}</p>
            {line && <p className="in-cart">{line.quantity} in cart</p>}
            <p className="price">{money(product.price)}</p>
            <button aria-label={`Add ${product.name}`} onClick={() => onAdd(product)}>
              Add
            </button>
          </li>
        );
      })}
    </ul>
  );
}
