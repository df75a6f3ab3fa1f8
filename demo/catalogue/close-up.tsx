import { money } from '../shared/money.js';
import type { Plant } from './plants.js';

interface Props {
  plant: Plant;
  onClose: () => void;
}

// A modal dialog keeps the focus, closes on Escape, and then gives the focus back.
const showModal = (dialog: HTMLDialogElement | null) => dialog?.showModal();

export function CloseUp({ plant, onClose }: Props) {
  return (
    <dialog ref={showModal} aria-labelledby="close-up" onClose={onClose}>
      <img className={plant.light} src={plant.image} alt="" width="200" height="150" />
      <h2 id="close-up">{plant.name}</h2>
      <p>
        {plant.note}. Keep it in the {plant.light}.
      </p>
      <form method="dialog">
        <b>{money(plant.price)}</b>
        <button>Close</button>
      </form>
    </dialog>
  );
}
