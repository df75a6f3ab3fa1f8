import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, normalize } from 'node:path';

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
};

/**
 * Serves `files` (`{ '/index.html': text }`, read at each request), and else `folder`, on a free
 * loopback port.
 */
export async function serve({ files = {}, folder } = {}) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html');
    const body =
      files[path] ?? (folder && (await readFile(join(folder, normalize(path))).catch(() => null)));
    const type = TYPES[extname(path)] ?? 'application/octet-stream';
    response.writeHead(body == null ? 404 : 200, { 'content-type': `${type}; charset=utf-8` });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      return once(server.close(), 'close');
    },
  };
}
