/** Pages that are worked examples: a block with a file's name is saved, and one of `console` is run. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { file, folder } from './support/files.ts';
import { describeWith, fixture } from './support/needs.ts';
import { page } from './support/pages.ts';
import { commandOnPath } from './support/project.ts';
import { run } from './support/run.ts';

/** Gives the number of commands. */
function workThrough(name, cwd) {
  const env = commandOnPath();
  let count = 0;
  for (const [, language, path, text] of page(name).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)) {
    if (path) file(path, text, cwd);
    for (const exchange of language === 'console' ? text.split(/^\$ /m).slice(1) : []) {
      const [command, ...shown] = exchange.split('\n');
      const pattern = shown
        .slice(0, -1)
        .map((line) => (line === '...' ? '(?:.*\n)*' : `${line.replace(/\W/g, '\\$&')}\n`));
      expect(run('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env })).toMatch(new RegExp(`^${pattern.join('')}$`));
      count++;
    }
  }
  return count;
}

describeWith(['make', 'ninja', 'iverilog', 'python3'], 'a page prints what it shows', () => {
  test.each([
    ['pipelines', 'decks', ['gcd.ddl', 'timer.ddl', 'modules.ddl', 'library']],
    ['tutorial', '', []],
    ['saved', '', ['counter.ddl']],
  ])('%s', (name, place, fixtures) => {
    const cwd = folder();
    for (const one of fixtures) cpSync(fixture(one), join(cwd, place, one), { recursive: true });
    expect(workThrough(`docs/${name}.md`, cwd)).toBeGreaterThan(5);
  });
});
