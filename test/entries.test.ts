/** The entry points of the packed product. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './support/command.ts';
import { file, read } from './support/files.ts';
import { root } from './support/needs.ts';
import { packedProject } from './support/packed.ts';
import { typeCheck } from './support/type-check.ts';

const manifestIn = (place) => JSON.parse(read(join(place, 'package.json')));

test('package.json follows the table of entry points (else run tools/build/write-exports.js)', () => {
  const script = `import('./tools/build/entries.js').then((table) => console.log(JSON.stringify(table.packagingFields())))`;
  const { exports, files } = manifestIn(root);
  expect({ exports, files }).toEqual(JSON.parse(run(process.execPath, ['-e', script], { cwd: root })));
});

test('each entry point loads, and its types need no others and declare just the values that it has', () => {
  const project = packedProject();
  const installed = join(project, 'node_modules/decksmith');
  const entries = Object.entries(manifestIn(installed).exports).filter(([, target]) => target.default);
  expect(entries.map(([subpath]) => subpath)).toContain('.');
  expect(existsSync(join(installed, 'dist/THIRD-PARTY-NOTICES.txt'))).toBe(true);

  const names = entries.map(([subpath]) => `decksmith${subpath.slice(1)}`);
  const script = `const keys = [];
    for (const name of process.argv.slice(1)) keys.push(Object.keys(await import(name)));
    console.log(JSON.stringify(keys));`;
  const keys = JSON.parse(run(process.execPath, ['--input-type=module', '-e', script, ...names], { cwd: project }));
  const programs = names.map((name, at) => {
    // Node gives a CommonJS module names that TypeScript does not.
    const isModule = entries[at][1].default.endsWith('.js');
    const values = JSON.stringify(Object.fromEntries(keys[at].map((key) => [key, true])));
    const check = isModule ? `export const values: Record<keyof typeof entry, true> = ${values};` : '';
    return file(`use${at}.ts`, `import * as entry from '${name}';\n${check}\n`, project);
  });
  typeCheck(project, programs);
});
