/** api/ holds all that users may rely on. If a change to it is meant, `npm run api` writes it anew. */
import { cpSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { commandReport } from '../tools/api/command.ts';
import { folder, lines, read } from './support/files.ts';
import { root } from './support/needs.ts';
import { run } from './support/run.ts';

function typeReports(checkout) {
  const script = `import('./tools/api/types.js').then((tool) => console.log(JSON.stringify(tool.typeReports())))`;
  return JSON.parse(run(process.execPath, ['-e', script], { cwd: checkout }));
}

describe('the committed report is up to date (if the change is meant, run `npm run api`)', () => {
  const committed = readdirSync(join(root, 'api'));
  let reports;
  beforeAll(() => (reports = { ...typeReports(root), 'command.api.md': commandReport() }));

  test('there is one for each package', () => expect(Object.keys(reports).sort()).toEqual(committed.sort()));
  test.each(committed)('%s', (name) => expect(reports[name]).toBe(read(join(root, 'api', name))));

  test('it shows a removed export, a changed parameter and a changed field of a nested type, but no comment', () => {
    const copy = folder();
    const filter = (path) => !/^\/packages\/[^/]+\/[^/]+\/(node_modules|test|dist)$/.test(path.slice(root.length));
    for (const part of ['package.json', 'packages', 'tools/api', 'tools/build'])
      cpSync(join(root, part), join(copy, part), { recursive: true, filter });
    symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
    const edit = (name, from, to) => {
      const path = join(copy, 'packages', name);
      expect(read(path)).toContain(from);
      writeFileSync(path, read(path).replace(from, to));
    };
    edit('apps/pipeline/src/index.ts', 'export function toHol', 'function toHol');
    edit('check/sim/src/public.ts', 'options: RunOptions)', 'options: Required<RunOptions>)');
    // Only Netlist, Shell and Reset lead to this one.
    edit('core/logic/src/network.ts', 'readonly activeLow?: boolean', 'readonly activeLow?: number');
    edit('passes/translate/src/public.ts', '/** Translates', '/** It translates');

    const changed = Object.entries(typeReports(copy)).filter(([name, text]) => text !== reports[name]);
    const lost = changed.map(([name, text]) => {
      const [before, after] = [lines(reports[name]), lines(text)];
      return [name, before.find((line, at) => line !== after[at]).trim()];
    });
    expect(Object.fromEntries(lost)).toEqual({
      'decksmith.api.md': 'toHol,',
      'sim.api.md': 'declare function simulate(design: ir.Design, options: RunOptions): Recording;',
      'logic.api.md': 'readonly activeLow?: boolean | undefined;',
    });
  });
});
