import type { Design } from '@decksmith/ir';
import { type DiagnosticList, fail, listOf, type SourceFile, stemOf, UsageError } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import type { Declaration } from '../syntax.ts';
import { callOf } from './calls.ts';
import { storageOf } from './carriers.ts';
import { Code } from './code.ts';
import { Context } from './context.ts';
import { declare, everyEntity, has, isProcedure, scopesOf, withoutPeriods } from './entities.ts';
import { entriesOf } from './entries.ts';
import { nameOverlays } from './names.ts';
import { addProcesses } from './processes.ts';

interface Parsed {
  readonly file: SourceFile;
  readonly declarations: readonly Declaration[];
  readonly tokens: readonly Token[];
}

interface Options {
  readonly top?: string | undefined;
  readonly start?: string | undefined;
}

export function lowerDesign(parsed: Parsed, { top, start }: Options, diagnostics: DiagnosticList): Design {
  const context = new Context(diagnostics, parsed.tokens.length);
  noteLabels(parsed.tokens, context);
  const root = declare(topOf(parsed, top), undefined, context);
  const entities = everyEntity(root);
  for (const entity of entities) {
    if (isProcedure(entity)) context.labelNames.add(entity.name);
    if (entity.structure || entity.body?.kind === 'mapping')
      diagnostics.attempt(() => storageOf(entity, new Map(), context));
  }
  // A procedure whose declaration is at fault would leave the choice of an entry wrong.
  const entries = (diagnostics.hasErrors ? undefined : diagnostics.attempt(() => entriesOf(root, start))) ?? [];
  addProcesses(
    entries,
    entities.filter((entity) => has(entity, 'PROCESS')),
    context,
  );
  for (const entity of entities) {
    // What no process calls still has its errors, and still decides which carriers are inputs.
    if (entity.body?.kind === 'behaviour' && !context.copies.has(entity))
      diagnostics.attempt(() => callOf(new Code(context, entity, new Map(), undefined), entity.head.span));
  }
  for (const jump of context.jumps.values())
    if (jump) diagnostics.error(jump.code, jump.span, jump.message, { hint: jump.hint });
  diagnostics.stopOnErrors();

  const overlays = nameOverlays(root, context);
  const { blocks } = context.builder;
  // The parameters and carriers of what runs first face the outside.
  const portBlocks = new Set([0, ...entries.flatMap(scopesOf).map(({ block }) => block)]);
  for (const block of portBlocks) blocks[block] = { ...blocks[block]!, kind: 'system' };
  return { ...context.builder.finish(portBlocks, diagnostics), ...(overlays.length > 0 && { overlays }) };
}

/** A jump may name a label that stands later, or in another procedure. */
function noteLabels(tokens: readonly Token[], context: Context): void {
  tokens.forEach(({ type, text }, at) => {
    if (type !== 'name') return;
    if (tokens[at - 1]?.text === 'RESUME') context.resumed.add(text);
    if (tokens[at + (tokens[at + 1]?.type === 'qualifiers' ? 2 : 1)]?.type === 'is') context.labelNames.add(text);
  });
}

/** Declarations with nothing around them make an entity that is named after the file. */
function topOf({ file, declarations }: Parsed, top: string | undefined): Declaration {
  const [first] = declarations;
  if (!first)
    fail('no-system', file.span(0), 'the file declares nothing', { hint: 'write NAME := BEGIN ** Section ** ... END' });
  const stem = stemOf(file).toUpperCase();
  const wanted = top === undefined ? undefined : withoutPeriods(top.toUpperCase());
  const systems = declarations.filter(isProcedure);
  const chosen = systems.find(({ head }) => withoutPeriods(head.name.text) === wanted);
  if (chosen) return chosen;
  const isAlone = declarations.length === 1 && isProcedure(first);
  const text = /^[A-Z]/.test(stem) ? stem : `MAIN_${stem}`;
  if (top !== undefined && (isAlone || wanted !== text))
    throw new UsageError(
      `${file.name} has no system ${top}`,
      `it has ${listOf(systems.map(({ head }) => head.name.text)) || 'none'}`,
    );
  if (isAlone) return first;
  const { span } = first.head.name;
  const head = {
    name: { type: 'name', text, span },
    formals: undefined,
    words: undefined,
    bits: undefined,
    attributes: [],
    span,
  } as const;
  return { head, body: { kind: 'sections', declarations }, defaults: [] };
}
