/**
 * DDLSIM command decks. A command is a list of groups, and a group is fields divided by slashes:
 * `<RE> when/facilities/values/, when/facilities/values.` The last slash and the period may be left out.
 */
import type { Design, Run } from '@decksmith/ir';
import { type Diagnostic, DiagnosticList, readCleaned, type Span } from '@decksmith/source';
import { Cursor } from '../comments.ts';
import { CONVENTIONS } from '../conventions.ts';
import { tagWord, type Token, tokenize } from '../lexer.ts';
import { Nesting } from '../nesting.ts';
import { type Command, KINDS, lowerRun } from './lower.ts';

/** Commands that define something. They add up from run to run, while any other kind replaces its earlier ones. */
const DEFINITIONS = new Set<Command['kind']>(['CL', 'DE', 'TR', 'LI', 'FL']);

/** Reads a command deck for a design. Throws a `DiagnosticError` with every error found. */
export function readCommands(text: Span, design: Design): { runs: Run[]; diagnostics: readonly Diagnostic[] } {
  // The commands of a job were cleaned with its description.
  if (text.start > 0) return readRuns(text, design);
  return readCleaned(text.file, CONVENTIONS, (file) => readRuns(file.span(0, file.text.length), design));
}

function readRuns(text: Span, design: Design): ReturnType<typeof readCommands> {
  const diagnostics = new DiagnosticList();
  const runs: Run[] = [];
  let earlier: Command[] = [];
  let fresh: Command[] = [];
  const finishRun = (span: Span): void => {
    const kept = earlier.filter(({ kind }) => DEFINITIONS.has(kind) || !fresh.some((command) => command.kind === kind));
    [earlier, fresh] = [[...kept, ...fresh], []];
    runs.push(lowerRun(earlier, design, span, diagnostics));
  };

  for (const { tag, tokens } of splitCommands(text, diagnostics)) {
    const kind = KINDS.find((known) => tagWord(tag).startsWith(known));
    if (kind) fresh.push({ kind, tag, tokens });
    else if (tagWord(tag).startsWith('SI')) finishRun(tag.span);
    else {
      diagnostics.error('unknown-declaration', tag.span, `DDLSIM has no command ${tag.text}`, {
        hint: `the first two letters must be one of ${[...KINDS, 'SI', 'CO'].sort().join(', ')}`,
      });
    }
  }
  if (fresh.length) finishRun(fresh[0]!.tag.span);
  if (!runs.length && !diagnostics.hasErrors) {
    diagnostics.error('syntax', text.file.span(text.start), 'the command deck has no commands', {
      hint: 'list what to print with <OU>, as in <OU> DONE/A,B/',
    });
  }
  diagnostics.stopOnErrors();
  return { runs, diagnostics: diagnostics.all };
}

function splitCommands(text: Span, diagnostics: DiagnosticList): { tag: Token; tokens: Token[] }[] {
  const all = tokenize(text);
  const end = all.findIndex(({ type }, at) => type === 'dollar' && all[at + 1]?.text.toUpperCase() === 'EOJ');
  const cursor = new Cursor(end < 0 ? all : all.slice(0, end), diagnostics);
  const commands: { tag: Token; tokens: Token[] }[] = [];
  for (cursor.skipBetweenDeclarations(); cursor.peek(); cursor.skipBetweenDeclarations()) {
    const tag = cursor.next();
    if (tag.type !== 'tag') continue;
    const nesting = new Nesting(diagnostics);
    while (cursor.peek() && cursor.peek()!.type !== 'tag' && nesting.take(cursor.next()));
    commands.push({ tag, tokens: nesting.tokens });
  }
  return commands;
}
