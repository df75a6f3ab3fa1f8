/** Every order of these items. */
export const permutations = (items) =>
  items.length
    ? items.flatMap((item, index) =>
        permutations(items.toSpliced(index, 1)).map((rest) => [item, ...rest]),
      )
    : [[]];
