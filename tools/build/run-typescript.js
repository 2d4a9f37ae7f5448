// Runs a tool that is written in TypeScript, which Node 20 cannot load by itself.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const [entry] = process.argv.splice(2, 1);
const outfile = resolve('node_modules/.cache/decksmith', entry.replace(/\.ts$/, '.mjs'));
await build({
  entryPoints: [entry],
  outfile,
  bundle: true,
  format: 'esm',
  platform: 'node',
  sourcemap: 'inline',
  banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
});
process.setSourceMapsEnabled(true);
await import(pathToFileURL(outfile).href);
