/** Builds one contender and one workload into a script, as an application's production build would. */
import { build } from 'esbuild';
import { root } from '../../scripts/entries.mjs';

const SHARED = '(strux|lit|lit-html|lit-element|@lit/reactive-element|react|react-dom|redux)';
const SECOND_COPY = new RegExp(`^bench/.*node_modules/${SHARED}/`);

/** Everyone gets the root's Lit, React and Redux. There, `strux` is the package's own `exports`. */
const resolveFromRoot = {
  name: 'resolve-from-root',
  setup({ onResolve, resolve }) {
    onResolve({ filter: new RegExp(`^${SHARED}(/|$)`) }, ({ path, kind, pluginData }) =>
      // `resolve` calls this plugin again.
      pluginData?.isFromRoot
        ? undefined
        : resolve(path, { kind, resolveDir: root, pluginData: { isFromRoot: true } }),
    );
  },
};

/** The script sets `prepare(settings)` on its global object, or in a worker calls it. */
export async function bundle(workload, contender, { minify, isWorker }) {
  const contents = `
    import * as contender from './bench/contenders/${contender}';
    import { prepare } from './bench/workloads/${workload}';
    ${isWorker ? 'prepare(contender)' : 'self.prepare = (settings) => prepare(contender, settings)'};`;
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: 'esm',
    target: 'es2022',
    define: { 'process.env.NODE_ENV': '"production"' },
    minify,
    plugins: [resolveFromRoot],
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  const copy = Object.keys(metafile.inputs).find((path) => SECOND_COPY.test(path));
  if (copy) throw new Error(`${contender} would bundle a second copy of a framework: ${copy}`);
  return outputFiles[0].text;
}
