/** Small tools for rebuilding statements. */
import {
  type Action,
  type Choice,
  type Connect,
  type Design,
  type Expr,
  type Facility,
  type Ref,
  type Statement,
} from '@decksmith/ir';
import type { Span } from '@decksmith/source';

export const connect = (target: readonly Ref[], source: Expr, span: Span): Connect => ({
  kind: 'connect',
  target,
  source,
  span,
});

/** Statements as a design of one block, with no outputs. */
export function designOf(
  { name, span }: { readonly name: string; readonly span: Span },
  facilities: readonly Facility[],
  body: readonly Statement[],
): Design {
  const blocks = [{ kind: 'system', name, span } as const];
  return { name, blocks, facilities, aliases: [], elements: [], outputs: [], bodies: [body] };
}

/** The same choice with a changed test and changed branches. */
export function mapChoice(
  choice: Choice,
  test: (expr: Expr) => Expr,
  branch: (body: readonly Statement[]) => Statement[],
): Choice {
  switch (choice.kind) {
    case 'if':
      return {
        ...choice,
        condition: test(choice.condition),
        then: branch(choice.then),
        otherwise: branch(choice.otherwise),
      };
    case 'select':
      return {
        ...choice,
        subject: test(choice.subject),
        cases: choice.cases.map(({ values, body }) => ({ values, body: branch(body) })),
        otherwise: branch(choice.otherwise),
      };
    case 'states':
      return { ...choice, states: choice.states.map(({ state, body }) => ({ state, body: branch(body) })) };
  }
}

/** The same action with changes to what it evaluates. */
export function mapAction(action: Action, change: (expr: Expr) => Expr): Action {
  switch (action.kind) {
    case 'connect':
      return { ...action, source: change(action.source) };
    case 'transfer':
      return { ...action, source: change(action.source), enable: change(action.enable) };
    case 'store':
      return {
        ...action,
        address: change(action.address),
        source: change(action.source),
        enable: change(action.enable),
      };
    case 'goto':
      return { ...action, enable: change(action.enable) };
  }
}
