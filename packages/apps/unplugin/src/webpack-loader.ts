import { existsSync } from 'node:fs';
import { compile, type Message } from './compile.ts';
import type { Project } from './project.ts';

interface Context {
  readonly resourcePath: string;
  readonly resourceQuery: string;
  getOptions(): { readonly project: Project };
  addDependency(path: string): void;
  addMissingDependency(path: string): void;
  emitWarning(warning: Error): void;
}

export default function loader(this: Context): string {
  const { code, errors, warnings, files } = compile(this.resourcePath, this.resourceQuery, this.getOptions().project);
  for (const file of files) this[existsSync(file) ? 'addDependency' : 'addMissingDependency'](file);
  for (const warning of warnings) this.emitWarning(errorOf(warning));
  // A module that is thrown out brings no complaints about the exports that it lacks.
  if (errors.length) throw errorOf(...errors);
  return code;
}

/** webpack prints an error's stack, if it has one, in place of its message. */
const errorOf = (...messages: readonly Message[]): Error =>
  Object.assign(new Error(messages.map(({ text }) => text).join('\n')), { stack: '', hideStack: true });
