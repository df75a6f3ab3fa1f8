import { useState } from 'react';
import type { Line, Product } from '../shared/schemas.js';
import { money } from '../shared/money.js';
import { CloseUp } from './close-up.js';
import { useFilter } from './filter.js';
import { PLANTS, type Plant } from './plants.js';

interface Props {
  inCart: Line[];
  onAdd: (product: Product) => void;
  onView: (product: Product) => void;
}

export function PlantList({ inCart, onAdd, onView }: Props) {
  const [{ light: wanted }] = useFilter();
  const [opened, setOpened] = useState<Plant>();
  const plants = PLANTS.filter(({ light }) => wanted === 'any' || light === wanted);

  return (
    <>
      <ul className="plants">
        {plants.map(({ light, note, ...product }) => {
          const line = inCart.find((each) => each.product.id === product.id);
          const view = () => {
            setOpened({ light, note, ...product });
            onView(product);
          };
          return (
            <li key={product.id}>
              <img className={light} src={product.image} alt="" width="200" height="150" />
              <h3>
                <button aria-haspopup="dialog" onClick={view}>
                  {product.name}
                </button>
              </h3>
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
      {opened && <CloseUp plant={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
