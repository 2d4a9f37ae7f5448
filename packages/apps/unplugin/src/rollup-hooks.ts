/** Rollup's side, which is also Vite's. */
import type { UnpluginContext, UnpluginMessage, UnpluginOptions } from 'unplugin';
import { compile, type Message } from './compile.ts';
import type { Project } from './project.ts';
import { isForUs, splitQuery } from './request.ts';

/** @param awaited Receives the files in which a change may mend a deck that has errors. */
export function rollupHooks(project: () => Project, awaited: Set<string>): Pick<UnpluginOptions, 'load' | 'rollup'> {
  const isDeck = (path: string, query: string): boolean =>
    !path.startsWith('\0') && project().isDeck(path) && isForUs(query);
  return {
    load(id) {
      const [path, query] = splitQuery(id);
      if (!isDeck(path, query)) return undefined;
      const { code, errors, warnings, files } = compile(path, query, project());
      for (const file of files) this.addWatchFile(file);
      if (errors.length) for (const file of files) awaited.add(file);
      for (const warning of warnings) this.warn(logOf([warning], project()));
      if (errors.length) (this as UnpluginContext).error({ ...logOf(errors, project()), stack: '' });
      return { code, map: { mappings: '' } };
    },
    rollup: {
      // Vite knows what a query is, but Rollup takes it for a part of the file's name.
      async resolveId(source: string, importer: string | undefined) {
        const [path, query] = splitQuery(source);
        if (!query || !isForUs(query)) return undefined;
        const found = await (this as Resolver).resolve(path, importer);
        return found && !found.external && isDeck(found.id, query) ? found.id + query : undefined;
      },
    },
  };
}

interface Resolver {
  resolve(path: string, importer: string | undefined): Promise<{ id: string; external: unknown } | null>;
}

/** Rollup stops at one error, so the others follow it in its frame. It counts columns from 0. */
function logOf([first, ...others]: readonly Message[], project: Project): UnpluginMessage & { frame?: string } {
  if (first?.file === undefined) return { message: first!.text };
  const file = project.pathOf(first.file);
  return {
    message: `${first.message} [${first.code}]`,
    id: file,
    loc: { file, line: first.line, column: first.column - 1 },
    frame: [...first.text.split('\n').slice(1), ...others.map(({ text }) => text)].join('\n'),
  };
}
