/** Decides what runs first. */
import { didYouMean, fail, listOf, UsageError } from '@decksmith/source';
import { type Entity, everyEntity, find, has, isProcedure, membersOf, scopesOf } from './entities.ts';

const hasMain = (entity: Entity): boolean => membersOf(entity).some((member) => has(member, 'MAIN') || hasMain(member));

const hasBehaviour = (entity: Entity): boolean =>
  entity.body?.kind === 'behaviour' || membersOf(entity).some(hasBehaviour);

/** The procedures of an entity with sections that are marked as its main ones, or else the one that nothing calls. */
export function mainsOf(entity: Entity): Entity[] {
  const { name, head } = entity;
  const procedures = membersOf(entity).filter(hasBehaviour);
  const marked = procedures.filter((procedure) => has(procedure, 'MAIN'));
  if (marked.length > 0) return marked;
  const called = new Set(
    everyEntity(entity).flatMap((caller) =>
      caller.body?.kind === 'behaviour' ? caller.body.callees.map((callee) => find(callee, caller)) : [],
    ),
  );
  const free = procedures.filter((procedure) => !called.has(procedure));
  if (free.some(hasMain)) return free.filter(hasMain);
  if (free.length === 1) return free;
  if (procedures.length === 0)
    fail('no-system', head.name.span, `${name} has no procedure`, {
      hint: 'describe its behaviour, as in RUN := BEGIN ... END',
    });
  const reason = free.length
    ? `nothing calls ${listOf(
        free.map((one) => one.name),
        'or',
      )}`
    : 'all its procedures are called';
  fail('no-entry', head.name.span, `it is not clear where ${name} starts, since ${reason}`, {
    hint: `mark one with {MAIN}${entity.parent ? '' : ', or name it with --start'}`,
  });
}

/** The processes that run from the first cycle. */
export function entriesOf(root: Entity, start: string | undefined): Entity[] {
  const within = (entity: Entity): Entity[] =>
    entity.body?.kind === 'behaviour' ? [entity] : mainsOf(entity).flatMap(within);
  const chosen = start?.split(',').map((name) => named(root, name.trim().toUpperCase())) ?? [root];
  return [...new Set(chosen.flatMap(within))];
}

function named(root: Entity, wanted: string): Entity {
  const procedures = everyEntity(root).filter((entity) => isProcedure(entity) && hasBehaviour(entity));
  const pathOf = (entity: Entity): string =>
    scopesOf(entity)
      .map(({ name }) => name)
      .reverse()
      .join('.');
  const hasPath = (entity: Entity): boolean =>
    scopesOf(entity).some((scope) => pathOf(entity).slice(pathOf(scope).length - scope.name.length) === wanted);
  const byPath = procedures.filter(hasPath);
  const found = byPath.length > 0 ? byPath : procedures.filter(({ head }) => head.name.alias === wanted);
  const outermost = found.find(({ parent }) => parent === root);
  if (outermost ?? found.length === 1) return outermost ?? found[0]!;
  if (found.length > 1)
    throw new UsageError(`several procedures are named ${wanted}`, `write ${listOf(found.map(pathOf), 'or')}`);
  const names = procedures.filter((entity) => entity !== root || !root.members.size).map(({ name }) => name);
  throw new UsageError(
    `${root.name} has no procedure ${wanted}`,
    didYouMean(wanted, names) ?? `it has ${listOf(names) || 'none'}`,
  );
}
