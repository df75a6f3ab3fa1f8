import { Component, emit, request, type InputsOf } from 'strux/react-bridge';
import type { Product } from '../shared/schemas.js';
import { Filter } from './filter.js';
import { PlantList } from './plant-list.js';

interface State extends InputsOf<'Catalogue'> {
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
      // If the wiring or whoever answers has yet to load, this waits for them.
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
