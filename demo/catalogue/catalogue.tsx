import { Component, type Delivery } from 'strux/react-bridge';
import type { Addition, Line, Product } from '../shared/contract.js';
import { Filter } from './filter.js';
import { PlantList } from './plant-list.js';

interface State {
  additions: Addition[];
  inCart: Line[];
}

export class Catalogue extends Component<{}, State> {
  static override struxName = 'Catalogue';
  static override struxKeys = ['additions'];
  static override struxPublishInitial = true;

  override state: State = { additions: [], inCart: [] };

  override componentTakesState(...[, , diff]: Delivery<'Cart'>) {
    this.setState({ inCart: diff.lines ?? [] });
  }

  add = (product: Product) => {
    const addition = { id: crypto.randomUUID(), product };
    this.setState(({ additions }) => ({ additions: [...additions, addition] }));
  };

  override render() {
    return (
      <>
        <Filter />
        <PlantList inCart={this.state.inCart} onAdd={this.add} />
      </>
    );
  }
}
