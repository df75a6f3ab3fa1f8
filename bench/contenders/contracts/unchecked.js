export function check() {
  return {};
}
