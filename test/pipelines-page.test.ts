/** The examples of docs/pipelines.md: a block with a file's name is saved, and one of `console` is run. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { file, folder, read } from './support/files.ts';
import { describeWith, fixture, root } from './support/needs.ts';
import { commandOnPath } from './support/project.ts';
import { run } from './support/run.ts';

describeWith(['make', 'ninja'], 'the page on pipelines', () => {
  test('prints what it shows', () => {
    const cwd = folder();
    const env = commandOnPath();
    for (const name of ['gcd.ddl', 'timer.ddl', 'modules.ddl', 'library'])
      cpSync(fixture(name), join(cwd, 'decks', name), { recursive: true });
    const blocks = [...read(join(root, 'docs/pipelines.md')).matchAll(/^```(\w+) ?(.*)\n([^]*?)^```/gm)];
    let count = 0;
    for (const [, language, name, text] of blocks) {
      if (name) file(name, text, cwd);
      for (const session of language === 'console' ? text.split(/^\$ /m).slice(1) : []) {
        const [command, ...shown] = session.split('\n');
        const pattern = shown
          .slice(0, -1)
          .map((line) => (line === '...' ? '(?:.*\n)*' : `${line.replace(/\W/g, '\\$&')}\n`));
        expect(run('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env })).toMatch(new RegExp(`^${pattern.join('')}$`));
        count++;
      }
    }
    expect(count).toBeGreaterThan(10);
  });
});
