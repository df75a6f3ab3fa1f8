import { Component, emit, request } from 'strux/react-bridge';
import type { Line, Product } from '../shared/contract.js';
import { Filter } from './filter.js';
import { PlantList } from './plant-list.js';

interface State {
  /** The wiring sets it. */
  inCart: Line[];
  /** The names of the plants that could not be added since the last click. */
  failed: string[];
}

export class Catalogue extends Component<{}, State> {
  static override struxName = 'Catalogue';
  static override struxKeys = [];

  override state: State = { inCart: [], failed: [] };

  add = async (product: Product) => {
    this.setState({ failed: [] });
    try {
      // If the cart or the wiring has yet to load, this waits for them.
      await request('Catalogue', 'add', product, { timeout: 10_000 });
    } catch (error) {
      console.error(error);
      this.setState(({ failed }) => ({ failed: [...new Set([...failed, product.name])] }));
    }
  };

  // News for whoever listens. Unlike a request, it waits for nobody.
  view = (product: Product) => emit('Catalogue', 'viewed', product);

  override render() {
    const { inCart, failed } = this.state;
    return (
      <>
        <Filter />
        <PlantList inCart={inCart} onAdd={this.add} onView={this.view} />
        {failed.length > 0 && (
          <p role="alert">Could not add {failed.join(', ')}. Please try again.</p>
        )}
      </>
    );
  }
}
