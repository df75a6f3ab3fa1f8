/** Defines the classes, and appends one source and its observers, whose classes alternate. */
export function appendElements(container, Source, classes, count) {
  customElements.define('bench-source', Source);
  classes.forEach((Observer, kind) => customElements.define(`bench-observer-${kind}`, Observer));
  const source = new Source();
  const observers = Array.from(
    { length: count },
    (_, index) => new classes[index % classes.length](),
  );
  container.append(source, ...observers);
  return { source, observers };
}
