import { guarded } from '@decksmith/pipeline/internal';
import type { UnpluginFactory } from 'unplugin';
import { setUpEsbuild } from './esbuild-hooks.ts';
import type { Options } from './options.ts';
import { Project } from './project.ts';
import { rollupHooks } from './rollup-hooks.ts';

/** What we use of Vite's. */
interface Server {
  readonly watcher: { on(event: 'all', listener: (event: string, path: string) => void): unknown };
  readonly ws: { send(message: { type: 'full-reload' }): void };
}

export const factory: UnpluginFactory<Options | undefined, false> = (options = {}, { framework }) => {
  const projectAt = (root = process.cwd()): Project => guarded(() => new Project(root, options));
  const name = 'decksmith';
  if (framework === 'esbuild')
    return { name, esbuild: { setup: (build) => setUpEsbuild(build, projectAt(build.initialOptions.absWorkingDir)) } };
  const awaited = new Set<string>();
  let project: Project | undefined;
  return {
    name,
    enforce: 'pre',
    ...rollupHooks(() => (project ??= projectAt()), awaited),
    vite: {
      configResolved: ({ root }: { root: string }) => void (project = projectAt(root)),
      // The server forgets what a module that has failed to load depends on.
      configureServer({ watcher, ws }: Server) {
        watcher.on('all', (_event, path) => {
          if (!awaited.has(path)) return;
          awaited.clear();
          ws.send({ type: 'full-reload' });
        });
      },
    },
  };
};
