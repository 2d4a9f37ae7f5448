import { facilityOf, type Select, type Statement, type States } from '@decksmith/ir';
import { about, checked, type Codec } from '../codec/codec.ts';
import { list, record, rows, variant } from '../codec/composite.ts';
import type { Walk } from '../codec/walk.ts';
import { requireFit } from '../kit.ts';
import { mark } from './facilities.ts';
import type { Scope } from './scope.ts';

export function statementOf(scope: Scope): Codec<Statement> {
  const { kit, expr, bit } = scope;
  const { span } = kit;
  const enable = about('One more condition, which stands for the clock.', bit);
  const state = scope.facility('state');
  return kit.define<Statement>(
    'Statement',
    'The statements of a list act at once, so their order means nothing.',
    (self) => {
      const body = rows(self);
      const statement = variant<Statement, 'kind'>('kind', {
        connect: [
          'Drives terminals or delays. The target is leftmost first.',
          { target: scope.targets('terminal', 'delay'), source: expr, span },
        ],
        transfer: ['Loads registers at the edge.', { target: scope.targets('register'), source: expr, enable, span }],
        store: [
          'Writes a word at the edge. Beyond the last word it does nothing.',
          { memory: scope.facility('memory'), address: expr, source: expr, enable, span },
        ],
        goto: ["Loads a state's code into its register.", { state, enable, span }],
        if: ['Chooses by one bit.', { condition: bit, span, then: body, otherwise: body }],
        select: [
          'Chooses by a value, which stands in at most one case.',
          {
            subject: expr,
            span,
            cases: rows(record<Select['cases'][number]>({ values: list(kit.value), body })),
            otherwise: body,
          },
        ],
        states: [
          "An automaton's states, which have distinct codes in one register.",
          {
            register: scope.facility('register', 'input'),
            needsNext: mark('A cycle with no go-to is a fault of the design.'),
            span,
            states: rows(record<States['states'][number]>({ state, body })),
          },
        ],
      });
      return checked(statement, (one, walk) => checkStatement(one, scope, walk));
    },
  );
}

function checkStatement(statement: Statement, scope: Scope, walk: Walk): void {
  switch (statement.kind) {
    case 'connect':
    case 'transfer':
    case 'store':
      return scope.requireSource(statement, walk);
    case 'goto':
      scope.require(facilityOf(scope, statement.state, 'state').register, ['register'], walk, 'state');
      return;
    case 'if':
      return;
    case 'select': {
      const cases = new Map<bigint, number>();
      return statement.cases.forEach(({ values }, at) =>
        values.forEach((value, place) => {
          requireFit(value, statement.subject.width, walk, 'cases', at, 'values', place);
          if ((cases.get(value) ?? at) !== at)
            walk.fail('an earlier case has this value', 'cases', at, 'values', place);
          cases.set(value, at);
        }),
      );
    }
    case 'states': {
      const states = statement.states.map(({ state }) => facilityOf(scope, state, 'state'));
      const stray = states.findIndex(({ register }) => register !== statement.register);
      if (stray >= 0) walk.fail(`${states[stray]!.name} is a state of another register`, 'states', stray, 'state');
      return walk.distinct(states, ({ code }) => String(code), 'code', 'states');
    }
  }
}
