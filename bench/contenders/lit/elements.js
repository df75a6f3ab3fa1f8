/** Defines the two classes, and appends one source and its observers. */
export function appendElements(container, Source, Observer, count) {
  customElements.define('bench-source', Source);
  customElements.define('bench-observer', Observer);
  const source = new Source();
  const observers = Array.from({ length: count }, () => new Observer());
  container.append(source, ...observers);
  return { source, observers };
}
