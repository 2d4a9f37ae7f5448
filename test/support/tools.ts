/** The workspace's own copies of users' tools, for a project that the tests have no network to install. */
import { cpSync, existsSync, mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folder } from './files.ts';
import { root } from './needs.ts';
import { packedProject } from './packed.ts';

/** Links packages and their commands into a project. */
export function withTools(project, ...names) {
  for (const name of names) {
    const home = realpathSync(['test', '.'].map((part) => join(root, part, 'node_modules', name)).find(existsSync));
    const { bin = {} } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
    const commands = Object.entries(typeof bin === 'string' ? { [name]: bin } : bin);
    for (const [link, target] of [[name, '.'], ...commands.map(([command, path]) => [`.bin/${command}`, path])]) {
      mkdirSync(dirname(join(project, 'node_modules', link)), { recursive: true });
      symlinkSync(join(home, target), join(project, 'node_modules', link));
    }
  }
  return project;
}

/** A copy of an example, with the packed product and these tools installed. */
export function example(name, ...tools) {
  const place = folder();
  const isSource = (path) => !/[\\/](node_modules|dist|build|out|\.turbo)$/.test(path);
  cpSync(join(root, 'examples', name), place, { recursive: true, filter: isSource });
  return withTools(packedProject(place), ...tools);
}

export const toolIn = (project, name) => join(project, 'node_modules/.bin', name);
