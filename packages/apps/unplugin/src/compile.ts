/** A deck as an ES module, in terms that are the same for every bundler. */
import { DecksmithError, type Diagnostic } from '@decksmith/pipeline';
import { guarded } from '@decksmith/pipeline/internal';
import { constants, literal, netlistExports, shipped, simulatorExports } from './code.ts';
import { Deck } from './deck.ts';
import type { Project } from './project.ts';
import { formatOf } from './request.ts';

/** A diagnostic; or with no place, a fault in the options or the files. */
export type Message = Diagnostic | (Pick<Diagnostic, 'severity' | 'message' | 'text'> & { readonly file?: undefined });

export interface Compiled {
  /** Empty if there are errors. */
  readonly code: string;
  readonly errors: readonly Message[];
  readonly warnings: readonly Message[];
  /** Those to watch. After an error, they include some that may yet appear. */
  readonly files: readonly string[];
}

export function compile(path: string, query: string, project: Project): Compiled {
  const deck = new Deck(path, project);
  const faults: Message[] = [];
  const attempt = <Result>(severity: Message['severity'], step: () => Result): Result | undefined => {
    try {
      return guarded(step);
    } catch (error) {
      if (!(error instanceof DecksmithError)) throw error;
      const message = `${project.nameOf(path)}: ${error.message}`;
      faults.push(...(error.diagnostics.length ? error.diagnostics : [{ severity, message, text: message }]));
      return undefined;
    }
  };
  const format = attempt('error', () => formatOf(query, deck.options.format));
  const lines = faults.length ? undefined : attempt('error', () => linesOf(deck, format));
  // A folder that is read-only must not stop a build.
  if (lines && format === undefined) attempt('warning', () => deck.writeDeclarations());
  const all = [...deck.warnings, ...faults];
  return {
    code: lines ? `${lines.join('\n')}\n` : '',
    errors: all.filter(({ severity }) => severity === 'error'),
    warnings: all.filter(({ severity }) => severity === 'warning'),
    files: [...deck.files.keys(), ...(lines ? [] : deck.missing)],
  };
}

function linesOf(deck: Deck, format: string | undefined): string[] {
  if (format !== undefined)
    return [...constants(netlistExports(deck, format), 'export '), 'export default { summary, text };'];
  return [
    `import { simulatorFor } from ${literal(shipped('runtime.js'))};`,
    ...constants(simulatorExports(deck), 'export '),
    'export default createSimulator;',
  ];
}
