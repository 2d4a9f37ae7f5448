import { type Act, anyOf, type Design, FALSE, not } from '@decksmith/ir';
import { type DiagnosticList, fail, listOf, type SourceFile, stemOf, UsageError } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import type { Declaration } from '../syntax.ts';
import { checkCanRunAlone, copyOf } from './calls.ts';
import { storageOf } from './carriers.ts';
import { Code } from './code.ts';
import { Context } from './context.ts';
import { declare, type Entity, everyEntity, has, isProcedure, scopesOf, withoutPeriods } from './entities.ts';
import { entriesOf } from './entries.ts';
import { footprintOf } from './footprints.ts';
import { nameOverlays } from './names.ts';
import { stopLabel } from './predeclared.ts';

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
      diagnostics.attempt(() => copyOf(new Code(context, entity, new Map(), undefined), entity.head.span));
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

/** A process calls its procedure and then clears the bit that enables it. */
function addProcesses(entries: readonly Entity[], others: readonly Entity[], context: Context): void {
  const { builder, diagnostics, running, started } = context;
  for (const entity of new Set([...entries, ...others])) {
    const named = {
      localName: `${withoutPeriods(entity.name)}_running`,
      block: entity.block,
      shape: [],
      span: entity.head.name.span,
    } as const;
    running.set(
      entity,
      builder.addFacility({ ...named, kind: 'register', initial: BigInt(entries.includes(entity)), generated: true }),
    );
  }
  for (const entry of entries) started.add(entry);
  const subroutines = new Map<Entity, number>();
  // The set grows while the processes are lowered.
  for (const entity of started) {
    const { span } = entity.head.name;
    diagnostics.attempt(() => {
      checkCanRunAlone(entity, span);
      const acts: Act[] = [
        { kind: 'call', subroutine: copyOf(new Code(context, entity, new Map(), entity), span), span },
        { kind: 'assign', target: [running.get(entity)!], source: FALSE, span },
      ];
      const body: Act[] = [{ kind: 'labelled', label: stopLabel(context), body: acts, span }];
      const wrapper = { name: `${withoutPeriods(entity.name)}_process`, block: entity.block, body, span };
      subroutines.set(entity, context.addSubroutine(wrapper, footprintOf(body, context.footprints)));
    });
  }
  for (const [entity, enabled] of running) {
    const subroutine = subroutines.get(entity);
    if (subroutine !== undefined) builder.processes.push({ enabled, subroutine });
  }
  builder.stop = not(anyOf(builder.processes.map(({ enabled }) => enabled)));
}
