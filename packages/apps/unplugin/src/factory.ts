import { guarded } from '@decksmith/pipeline/internal';
import type { UnpluginFactory } from 'unplugin';
import { setUpEsbuild } from './esbuild-hooks.ts';
import type { Options } from './options.ts';
import { Project } from './project.ts';
import { rollupHooks } from './rollup-hooks.ts';

export const factory: UnpluginFactory<Options | undefined, false> = (options = {}, { framework }) => {
  const projectAt = (root = process.cwd()): Project => guarded(() => new Project(root, options));
  const name = 'decksmith';
  if (framework === 'esbuild')
    return { name, esbuild: { setup: (build) => setUpEsbuild(build, projectAt(build.initialOptions.absWorkingDir)) } };
  let project: Project | undefined;
  return {
    name,
    enforce: 'pre',
    ...rollupHooks(() => (project ??= projectAt())),
    vite: { configResolved: ({ root }: { root: string }) => void (project = projectAt(root)) },
  };
};
