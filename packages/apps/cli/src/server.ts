import type * as Http from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname } from 'node:path';
import { UsageError } from '@decksmith/source';
import { builtin } from './builtin.ts';
import { codeOf } from './system-errors.ts';

const HOST = '127.0.0.1';
const SIGNALS = ['SIGINT', 'SIGTERM'];
const TYPES: Readonly<Record<string, string>> = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css' };

/**
 * Serves files from memory on loopback, so that no request can name a path on the disk. It ends on Ctrl-C, or with the
 * error that stopped it.
 */
export function serveFiles(
  files: ReadonlyMap<string, Uint8Array>,
  port: number,
  announce: (url: string) => void,
): Promise<Error | undefined> {
  const server = builtin<typeof Http>('node:http').createServer(({ method, url = '' }, response) => {
    const name = url.replace(/^\/|\?.*/g, '') || 'index.html';
    const bytes = files.get(name);
    if (method !== 'GET' && method !== 'HEAD') return void response.writeHead(405, { allow: 'GET, HEAD' }).end();
    if (!bytes) return void response.writeHead(404, { 'content-type': 'text/plain' }).end('Not found\n');
    response.writeHead(200, {
      'content-type': `${TYPES[extname(name)] ?? 'text/plain'}; charset=utf-8`,
      'content-length': bytes.length,
      'cache-control': 'no-cache',
      'x-content-type-options': 'nosniff',
    });
    response.end(bytes);
  });
  return new Promise((resolve) => {
    const end = (error?: Error): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      server.close().closeAllConnections();
      resolve(error);
    };
    const stop = (): void => end();
    for (const signal of SIGNALS) process.on(signal, stop);
    server.on('error', (error) => end(cannotListen(port, error)));
    server.listen(port, HOST, () => announce(`http://${HOST}:${(server.address() as AddressInfo).port}/`));
  });
}

function cannotListen(port: number, error: Error): Error {
  const code = codeOf(error);
  const reason = code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'permission is denied' : error.message;
  return new UsageError(`cannot serve on port ${port}: ${reason}`, 'give another with --port, or 0 for any free one');
}
