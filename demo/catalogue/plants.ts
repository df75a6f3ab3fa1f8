type Light = 'sun' | 'shade';

const plant = (id: string, name: string, price: number, light: Light, note: string) => {
  const image = new URL(`./art/${id}.svg`, import.meta.url).pathname;
  return { id, name, image, price, light, note };
};

export type Plant = ReturnType<typeof plant>;

export const PLANTS = [
  plant('pilea', 'Pilea', 1400, 'shade', 'Round leaves, many pups'),
  plant('cactus', 'Cactus', 1200, 'sun', 'Thrives on neglect'),
  plant('snake-plant', 'Snake plant', 2200, 'shade', 'Happy in a dim corner'),
  plant('rubber-fig', 'Rubber fig', 2900, 'sun', 'Glossy and quick to grow'),
  plant('fern', 'Fern', 1800, 'shade', 'Loves a steamy bathroom'),
  plant('aloe', 'Aloe', 950, 'sun', 'At home in the kitchen'),
];
