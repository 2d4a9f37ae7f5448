import {
  type Design,
  effectOf,
  type FacilityId,
  guardedActions,
  type Probe,
  type Procedure,
  type Routine,
  type Step,
} from '@decksmith/ir';
import { plural } from '@decksmith/source';
import { about, checked, type Codec, requireIndex } from '../codec/codec.ts';
import { list, record, rows, variant } from '../codec/composite.ts';
import type { Path, Walk } from '../codec/walk.ts';
import { requireWidth } from '../kit.ts';
import { localName, symbols } from './facilities.ts';
import type { Scope } from './scope.ts';

export const probeOf = ({ kit, expr }: Scope): Codec<Probe> =>
  kit.define('Probe', 'A value to show, with its title.', () =>
    record<Probe>({ label: kit.line, value: expr, symbols: symbols(kit) }),
  );

export function routineOf(scope: Scope): Codec<Routine> {
  const { kit, expr } = scope;
  const { span } = kit;
  const variables = list(scope.facility('terminal'));
  const step = kit.define('Step', 'Later steps see what it has done.', () =>
    variant<Step, 'kind'>('kind', {
      assign: ['Sets bits of variables.', { target: scope.targets('terminal'), source: expr, span }],
      write: ['Writes a word.', { memory: scope.facility('memory'), address: expr, source: expr, span }],
      jump: [
        'If the condition is 1, goes on at the step "to". One past the last step returns.',
        { condition: scope.bit, to: kit.index, span },
      ],
      call: ['Calls a procedure of this routine, by index.', { procedure: kit.index, values: list(expr), span }],
      show: ['A simulation lists the values.', { items: list(probeOf(scope)), span }],
    }),
  );
  const routine = kit.define('Routine', 'Sequential code that runs to its end within each cycle.', () =>
    record<Routine>({
      block: scope.block,
      variables: about('Terminals that nothing else drives. Each starts a cycle at 0.', variables),
      procedures: about(
        'The first is the one that runs.',
        rows(record<Procedure>({ name: localName(kit), parameters: variables, span, steps: rows(step) }), 1),
      ),
    }),
  );
  return checked(routine, (one, walk) => checkRoutine(one, scope, walk));
}

function checkRoutine({ variables, procedures }: Routine, scope: Scope, walk: Walk): void {
  const own = new Set(variables);
  const requireOwn = (id: FacilityId, ...steps: Path): void => {
    if (!own.has(id)) walk.fail(`${scope.facilities[id]!.name} is not a variable of this routine`, ...steps);
  };
  const checkStep = (step: Step, count: number): void => {
    if (step.kind === 'assign' || step.kind === 'write') scope.requireSource(step, walk);
    if (step.kind === 'assign') step.target.forEach(({ facility }, at) => requireOwn(facility, 'target', at));
    if (step.kind === 'jump' && step.to > count) walk.fail(`the procedure has only ${plural(count, 'step')}`, 'to');
    if (step.kind !== 'call') return;
    requireIndex('procedure', step.procedure, procedures.length, walk, 'procedure');
    const { name, parameters } = procedures[step.procedure]!;
    if (step.values.length !== parameters.length)
      walk.fail(`${name} takes ${plural(parameters.length, 'value')}`, 'values');
    step.values.forEach(({ width }, at) =>
      requireWidth(width, scope.facilities[parameters[at]!]!.width, walk, 'values', at),
    );
  };
  procedures.forEach(({ parameters, steps }, index) => {
    parameters.forEach((id, at) => requireOwn(id, 'procedures', index, 'parameters', at));
    walk.distinct(parameters, (id) => id, 'parameter', 'procedures', index, 'parameters');
    steps.forEach((step, at) => walk.within(['procedures', index, 'steps', at], () => checkStep(step, steps.length)));
  });
}

/** A routine's variables, and the memories that it writes, are its alone. */
export function checkOwners(design: Design, walk: Walk): void {
  if (!design.routines?.length) return;
  const driven = new Set(
    guardedActions(design).flatMap(({ action }) => effectOf(design, action).target.map(({ facility }) => facility)),
  );
  design.routines.forEach(({ variables, procedures }, index) => {
    const written = procedures.flatMap(({ steps }) =>
      steps.flatMap((step) => (step.kind === 'write' ? step.memory : [])),
    );
    for (const id of [...variables, ...new Set(written)]) {
      if (driven.has(id))
        walk.fail(
          `${design.facilities[id]!.name} belongs to this routine, but something else drives it too`,
          'routines',
          index,
        );
      driven.add(id);
    }
  });
}
