/** Imports users' modules, and counts what they import among a command's inputs. */
import { statSync } from 'node:fs';
import * as nodeModule from 'node:module';
import { relative, resolve } from 'node:path';
import type * as Url from 'node:url';
import type * as Threads from 'node:worker_threads';
import { once } from '@decksmith/source';
import { builtin } from './builtin.ts';
import type { Inputs } from './inputs.ts';

/** The launcher's. The command is compiled as a script, which has no `import()` of its own. */
declare const __import: ((url: string) => Promise<unknown>) | undefined;

const importUrl = (url: string): Promise<unknown> => (typeof __import === 'function' ? __import(url) : import(url));

/** Node runs this in a thread of its own. It tells of each import, also of one that is not found. */
const HOOKS = `
let port;
export const initialize = (given) => void (port = given);
export async function resolve(name, context, next) {
  let url = /^(\\.\\.?\\/|\\/|file:)/.test(name) ? new URL(name, context.parentURL).href : '';
  try {
    const found = await next(name, context);
    url = found.url;
    return found;
  } finally {
    port.postMessage([name, context.parentURL, url]);
  }
}`;

/** Gives the files that a module has brought in. A thread loads each once, so what it learns is kept. */
const tracker = once(() => {
  const { MessageChannel, receiveMessageOnPort } = builtin<typeof Threads>('node:worker_threads');
  const { port1, port2 } = new MessageChannel();
  // Node has hooks from version 20.6.
  nodeModule.register?.(`data:text/javascript,${encodeURIComponent(HOOKS)}`, { data: port2, transferList: [port2] });
  const { cache } = nodeModule.createRequire(process.execPath);
  const own = new Set(Object.keys(cache));
  const imports = new Map<string | undefined, string[]>();
  return (entry: string): string[] => {
    const found = new Set([entry]);
    for (let got; (got = receiveMessageOnPort(port1));) {
      const [name, parent, url] = got.message as [string, string | undefined, string];
      // The URL that was asked for may be a link to the one that imports.
      for (const key of name.startsWith('file:') ? [parent, name] : [parent])
        imports.set(key, [...(imports.get(key) ?? []), url]);
    }
    for (const url of found) for (const next of imports.get(url) ?? []) found.add(next);
    const { fileURLToPath } = builtin<typeof Url>('node:url');
    const files = [...found].flatMap((url) => (url.startsWith('file:') ? [fileURLToPath(url)] : []));
    // `require` passes no hook, and does not always say who asked.
    return [...new Set([...files, ...Object.keys(cache).filter((file) => !own.has(file))])].sort();
  };
});

/** What the module throws comes out as it is. */
export async function importModule(path: string, inputs: Inputs): Promise<unknown> {
  const { href } = builtin<typeof Url>('node:url').pathToFileURL(resolve(path));
  const filesOf = inputs.followsImports ? tracker() : undefined;
  const start = Date.now();
  try {
    return await importUrl(href);
  } finally {
    for (const file of filesOf?.(href) ?? []) note(relative('.', file), inputs, start);
  }
}

function note(path: string, inputs: Inputs, start: number): void {
  try {
    const { ctimeMs } = statSync(path);
    // It was saved while it was loaded, so what runs may not be what it holds.
    if (ctimeMs > start && ctimeMs <= Date.now()) inputs.observer?.read(path, Uint8Array.of(0), true);
    inputs.bytes(path, true);
  } catch {
    inputs.observer?.read(path, undefined, true);
  }
}
