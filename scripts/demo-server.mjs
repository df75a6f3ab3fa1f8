/** Builds the demo in memory and serves it from two loopback origins: the shop and the checkout. */
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { build } from 'vite';
import { root } from './entries.mjs';

const HOST = '127.0.0.1';

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/** The builds that the checkout's origin serves. The shop's origin serves all others. */
const IN_FRAME = ['frame', 'checkout'];

function listTeams() {
  return readdirSync(join(root, 'demo'), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !['dist', 'shared'].includes(entry.name))
    .map((entry) => entry.name);
}

/** Builds one folder of the demo alone and in memory, with `config` on top of Vite's file. */
export async function buildTeam(team, config) {
  const { output } = await build({
    configFile: join(root, 'vite.config.ts'),
    mode: team,
    logLevel: 'warn',
    build: { write: false },
    ...config,
  });
  return output;
}

async function buildTeams(origins) {
  const define = {
    'import.meta.env.VITE_SHOP_ORIGIN': JSON.stringify(origins.shop),
    'import.meta.env.VITE_CHECKOUT_ORIGIN': JSON.stringify(origins.checkout),
  };
  const outputs = {};
  for (const team of listTeams()) outputs[team] = await buildTeam(team, { define });
  return outputs;
}

/** Listens on `port`, or on a free one if that is taken. */
async function listen(port) {
  const server = createServer();
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    if (error.code !== 'EADDRINUSE') throw error;
    await once(server.listen(0, HOST), 'listening');
  }
  return server;
}

function serveFiles(server, getFiles) {
  const { port } = server.address();
  server.on('request', async (request, response) => {
    // A link accepts one exact origin, and `localhost` is not the one that the bundles name.
    if (request.headers.host === `localhost:${port}`) {
      response.writeHead(307, { location: `http://${HOST}:${port}/` }).end();
      return;
    }
    const name = request.url.split('?')[0].slice(1) || 'index.html';
    const send = (status, body, type = 'text/plain') =>
      response
        .writeHead(status, {
          'content-type': `${type}; charset=utf-8`,
          'cache-control': 'no-cache',
        })
        .end(body);
    try {
      const file = (await getFiles()).find(({ fileName }) => fileName === name);
      if (file) send(200, file.code ?? file.source, TYPES[extname(name)]);
      else send(404, 'Not found');
    } catch (error) {
      send(500, stripVTControlCharacters(error.message));
    }
  });
  return `http://${HOST}:${port}`;
}

/**
 * Starts the demo. A port of 0, the default, is any free one.
 *
 * @returns The shop's `url`, `close()`, Vite's `outputs` by team as first built, and
 *   `invalidate()`, after which the next request builds again.
 */
export async function serveDemo({ shopPort = 0, checkoutPort = 0 } = {}) {
  const servers = [await listen(shopPort), await listen(checkoutPort)];
  const close = () =>
    Promise.all(
      servers.map((server) => {
        const closed = once(server.close(), 'close');
        server.closeAllConnections();
        return closed;
      }),
    );

  let building;
  const built = () => (building ??= buildTeams(origins));
  const filesOf = async (isServed) =>
    Object.entries(await built()).flatMap(([team, files]) => (isServed(team) ? files : []));
  const origins = {
    shop: serveFiles(servers[0], () => filesOf((team) => !IN_FRAME.includes(team))),
    checkout: serveFiles(servers[1], () => filesOf((team) => IN_FRAME.includes(team))),
  };

  try {
    const outputs = await built();
    return { url: `${origins.shop}/`, close, outputs, invalidate: () => (building = undefined) };
  } catch (error) {
    await close();
    throw error;
  }
}
