// Writes each package's src/generated/: its compiled grammars, and the SAT solver.
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compileGrammar } from './grammar.js';
import { solverSources } from './solver.js';
import { inRoot, packages, read } from './workspace.js';

for (const { folder } of packages)
  for (const name of readdirSync(join(folder, 'src')).filter((file) => file.endsWith('.ne')))
    write(folder, name.replace(/\.ne$/, '.ts'), compileGrammar(join(folder, 'src', name)));
for (const [name, text] of Object.entries(solverSources())) write(inRoot('packages/core/sat'), name, text);

/** A file that is up to date is left alone, since a test or a watcher may be reading it. */
function write(folder, name, text) {
  const path = join(folder, 'src/generated', name);
  mkdirSync(join(path, '..'), { recursive: true });
  if (!existsSync(path) || read(path) !== text) writeFileSync(path, text);
}
