/** A row with only the contenders of these ids, and the targets that they can decide. */
export function narrow(row, ids) {
  const contenders = Object.entries(row.contenders).filter(([id]) => ids.includes(id));
  return {
    ...row,
    contenders: Object.fromEntries(contenders),
    targets: row.targets.filter(({ needs }) => needs.every((id) => ids.includes(id))),
  };
}
