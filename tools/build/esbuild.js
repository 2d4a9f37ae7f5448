// What all our bundles have in common.
import { build } from 'esbuild';
import { product, root } from './workspace.js';

/** Bundles, and returns esbuild's record of inputs and outputs, whose paths start from the root. */
export async function bundle(options) {
  const { metafile } = await build({
    absWorkingDir: root,
    bundle: true,
    target: 'node20',
    metafile: true,
    logLevel: 'warning',
    ...options,
    define: { DECKSMITH_VERSION: JSON.stringify(product.version), ...options.define },
  });
  return metafile;
}

export const FOR_COMMONJS = {
  format: 'cjs',
  platform: 'node',
  define: { 'import.meta.url': '__fileUrl', 'import.meta.dirname': '__dirname' },
  banner: { js: `'use strict';\nconst __fileUrl = require('node:url').pathToFileURL(__filename).href;` },
};
