import {
  type BooleanEquation,
  type Equations,
  equationsAsDesign,
  type Expr,
  maskOf,
  type Ref,
  type StoreEquation,
  type TransferEquation,
} from '@decksmith/ir';
import { about, checked, type Codec, flag } from '../codec/codec.ts';
import { mapOf, record, rows } from '../codec/composite.ts';
import type { Walk } from '../codec/walk.ts';
import { type Kit, requireWidth } from '../kit.ts';
import { checkDeclarations, declarationFields, type WithExpressions } from './declarations.ts';
import { loopIn } from './design.ts';
import { Scope } from './scope.ts';

export function equationsOf(kit: Kit): Codec<Equations> {
  const scope = new Scope(kit);
  const { expr: source, bit: condition } = scope;
  const disjoint = <Equation extends { readonly target: Ref; readonly source: Expr }>(equation: Codec<Equation>) => {
    const masks = new Map<number, bigint>();
    return rows(
      checked(equation, ({ target, source }, walk) => {
        requireWidth(source.width, target.width, walk, 'source');
        const before = masks.get(target.facility) ?? 0n;
        if (before & maskOf(target))
          walk.fail(
            `an earlier equation has some of these bits of ${scope.facilities[target.facility]!.name}`,
            'target',
          );
        masks.set(target.facility, before | maskOf(target));
      }),
    );
  };
  const memory = scope.facility('memory');
  const gated = about('A promise that the source is 0 whenever the condition is. False is always safe.', flag());
  const store = record<StoreEquation>({ memory, condition, address: source, source });
  const signal = checked(scope.facility('terminal'), (id, walk) => requireWidth(scope.facilities[id]!.width, 1, walk));
  const equations: Codec<Equations> = record<Equations & WithExpressions>({
    ...declarationFields(scope),
    terminals: about(
      'Boolean equations, of which no two share a bit. Bits that have none are 0.',
      disjoint(record<BooleanEquation>({ target: scope.target('terminal'), source })),
    ),
    transfers: about(
      'Register-transfer equations, of which no two share a bit. Bits that have none keep their value.',
      disjoint(record<TransferEquation>({ target: scope.target('register'), condition, source, gated })),
    ),
    stores: about(
      'Write ports. Those that write one word together write the OR of their sources.',
      rows(checked(store, (one, walk) => scope.requireSource(one, walk))),
    ),
    readSignals: about(
      'For each memory, the terminal that is 1 whenever a word read from it matters.',
      mapOf('memory', memory, 'terminal', signal),
    ),
  });
  return kit.define('Equations', 'A design as one equation for each piece of a terminal or a register.', () =>
    checked(equations, checkEquations),
  );
}

function checkEquations(equations: Equations, walk: Walk): void {
  const { facilities, terminals, readSignals } = equations;
  checkDeclarations(equations, walk);
  facilities.forEach((facility, id) => {
    const { kind, name } = facility;
    if (kind === 'state' || kind === 'delay' || (kind === 'clock' && facility.period !== 1))
      walk.fail('equations have no states, no delays, and only clocks with the period 1', 'facilities', id);
    if (kind === 'memory' && !readSignals.has(id)) walk.fail(`${name} has no read signal`, 'readSignals');
  });
  const loop = loopIn(equationsAsDesign(equations));
  if (loop)
    walk.fail(
      loop.message,
      'terminals',
      terminals.findIndex(({ target }) => facilities[target.facility]!.span === loop.span),
    );
}
