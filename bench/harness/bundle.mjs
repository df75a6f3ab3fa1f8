/** Builds one contender and one workload into a script, as an application's production build would. */
import { build } from 'esbuild';
import { root } from '../../scripts/entries.mjs';
import { releaseEntries } from '../../scripts/release.mjs';

const SHARED = '(strux|lit|lit-html|lit-element|@lit/reactive-element|react|react-dom|redux|vue)';
const SECOND_COPY = new RegExp(`^bench/.*node_modules/${SHARED}/`);

/**
 * Everyone gets the root's Lit, React, Vue and Redux. There, `strux` is the package's own `exports`,
 * unless `aliases` has another file for the import.
 */
const resolveFromRoot = (aliases) => ({
  name: 'resolve-from-root',
  setup({ onResolve, resolve }) {
    onResolve({ filter: new RegExp(`^${SHARED}(/|$)`) }, ({ path, kind, pluginData }) =>
      // `resolve` calls this plugin again.
      pluginData?.isFromRoot
        ? undefined
        : resolve(aliases[path] ?? path, {
            kind,
            resolveDir: root,
            pluginData: { isFromRoot: true },
          }),
    );
  },
});

/** The script sets `prepare(settings)` on its global object, or in a worker calls it. */
export async function bundle(workload, { label, module, release }, { minify, isWorker }) {
  const contents = `
    ${module ? `import * as contender from './bench/contenders/${module}'` : 'const contender = {}'};
    import { prepare } from './bench/workloads/${workload}';
    ${isWorker ? 'prepare(contender)' : 'self.prepare = (settings) => prepare(contender, settings)'};`;
  const { outputFiles, metafile } = await build({
    absWorkingDir: root,
    stdin: { contents, resolveDir: root },
    bundle: true,
    format: 'esm',
    target: 'es2022',
    define: {
      'process.env.NODE_ENV': '"production"',
      __VUE_OPTIONS_API__: 'false',
      __VUE_PROD_DEVTOOLS__: 'false',
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
    },
    minify,
    plugins: [resolveFromRoot(release ? releaseEntries(release) : {})],
    metafile: true,
    write: false,
    logLevel: 'silent',
  });
  const inputs = Object.keys(metafile.inputs);
  const copy = inputs.find((path) => SECOND_COPY.test(path));
  if (copy) throw new Error(`${label} would bundle a second copy of a framework: ${copy}`);
  const stray = release && inputs.find((path) => path.startsWith('dist/'));
  if (stray) throw new Error(`${label} would bundle a file of the working tree: ${stray}`);
  return outputFiles[0].text;
}
