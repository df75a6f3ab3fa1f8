/** Serves one TypeScript fixture compiled under the settings that its URL's query gives. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { transform } from 'esbuild';
import { root } from '../entries.mjs';

const PREFIX = '/__dialect__/';

export function dialectsPlugin() {
  return {
    name: 'dialects',
    async serve({ path, query }) {
      const name = path.startsWith(PREFIX) && path.match(/([\w-]+)\.js$/)?.[1];
      if (!name) return undefined;
      const source = await readFile(join(root, 'test/browser/lit/dialects', `${name}.ts`), 'utf8');
      const compilerOptions = {
        experimentalDecorators: query.experimentalDecorators === 'true',
        useDefineForClassFields: query.useDefineForClassFields === 'true',
      };
      const options = { loader: 'ts', target: 'es2022', tsconfigRaw: { compilerOptions } };
      return (await transform(source, options)).code;
    },
  };
}
