/** Serves React 18 and 19, which are CommonJS, as ES modules. A page's import map picks one. */
import { build } from 'esbuild';
import { root } from '../entries.mjs';

const PREFIX = '/__react__/';
const MODULES = ['react', 'react/jsx-runtime', 'react-dom', 'react-dom/client', 'react-dom/server'];

// Read before the runner replaces `console`, on which React's import trips. A name that React 18
// lacks is exported as `undefined` there, so that a test can ask for it.
const exportedNames = {};
for (const id of MODULES) exportedNames[id] = Object.keys((await import(id)).default);
// React 18's legacy root, which 19 lacks.
exportedNames['react-dom'].push('render', 'unmountComponentAtNode');

async function bundle(version) {
  const { outputFiles } = await build({
    stdin: {
      contents: `export default {${MODULES.map((id) => `'${id}': require('${id}')`).join()}}`,
      resolveDir: root,
    },
    absWorkingDir: root,
    alias: version === '18' ? { react: 'react18', 'react-dom': 'react-dom18' } : {},
    define: { 'process.env.NODE_ENV': '"development"' },
    bundle: true,
    format: 'esm',
    write: false,
  });
  return outputFiles[0].text;
}

export function reactImportMap(version) {
  return JSON.stringify({ imports: { [`${PREFIX}all.js`]: `${PREFIX}all-${version}.js` } });
}

export function reactPlugin() {
  const bundles = {};
  return {
    name: 'react',
    resolveImport: ({ source }) => (MODULES.includes(source) ? `${PREFIX}${source}.js` : undefined),
    async serve({ path }) {
      if (!path.startsWith(PREFIX)) return undefined;
      const name = path.slice(PREFIX.length, -'.js'.length);
      const version = name.match(/^all-(\d+)$/)?.[1];
      if (version) return (bundles[version] ??= bundle(version));
      return `
        import all from '${PREFIX}all.js';
        export default all['${name}'];
        export const { ${exportedNames[name].join()} } = all['${name}'];`;
    },
  };
}
