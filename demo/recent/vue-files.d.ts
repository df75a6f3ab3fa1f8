// TypeScript does not read `.vue` files, so this team keeps its logic in a composable.
declare module '*.vue' {
  const component: import('vue').Component;
  export default component;
}
