import { type Act, anyOf, not } from '@decksmith/ir';
import { callOf, checkCanRunAlone } from './calls.ts';
import { Code } from './code.ts';
import { type Context, setRunning } from './context.ts';
import { type Entity, scopesOf, withoutPeriods } from './entities.ts';
import { footprintOf } from './footprints.ts';
import { stopLabel } from './predeclared.ts';

/** @param others The procedures that a call starts as processes. */
export function addProcesses(entries: readonly Entity[], others: readonly Entity[], context: Context): void {
  const { builder, diagnostics, flags, started } = context;
  for (const entry of entries) started.add(entry);
  for (const entity of new Set([...entries, ...others])) {
    const isInverted = started.has(entity);
    const bit = builder.addFacility({
      ...{ kind: 'register', initial: 0n, generated: true, block: entity.block, shape: [] },
      localName: `${withoutPeriods(entity.name)}_${isInverted ? 'done' : 'running'}`,
      span: entity.head.name.span,
    });
    flags.set(entity, { bit, isInverted });
  }
  const subroutines = new Map<Entity, number | undefined>();
  // The set grows while the processes are lowered.
  for (const entity of started)
    subroutines.set(
      entity,
      diagnostics.attempt(() => addWrapper(entity, context)),
    );
  for (const [entity, { bit, isInverted }] of flags) {
    const subroutine = subroutines.get(entity);
    if (subroutine !== undefined) builder.processes.push({ enabled: isInverted ? not(bit) : bit, subroutine });
  }
  builder.stop = not(anyOf(builder.processes.map(({ enabled }) => enabled)));
}

/** A process calls its procedure, and then notes that it has ended. */
function addWrapper(entity: Entity, context: Context): number {
  const { block, parent, name } = entity;
  const { span } = entity.head.name;
  const flag = context.flags.get(entity)!;
  checkCanRunAlone(entity, span);
  // An entry stands for the entities around it, so it can leave and restart them.
  const around = parent && flag.isInverted ? new Code(context, parent, new Map(), entity) : undefined;
  if (around) around.aroundCall = scopesOf(around.entity).map((scope) => context.label(scope.name));
  const acts = [callOf(new Code(context, entity, new Map(), entity, around), span), setRunning([flag], false, span)];
  const body: Act[] = [{ kind: 'labelled', label: stopLabel(context), body: acts, span }];
  const wrapper = { name: `${withoutPeriods(name)}_process`, block, body, span };
  return context.addSubroutine(wrapper, footprintOf(body, context.footprints));
}
