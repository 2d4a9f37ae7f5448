import { bitLength, type Expr, memoryWord, plainShape, type Statement, transfer, TRUE } from '@decksmith/ir';
import { type Diagnostic, plural, type Span } from '@decksmith/source';
import { type Circuit, when } from './circuit.ts';
import { and, choose, invert, minus, number, pick, plus, same, zeros } from './logic.ts';
import type { Machine } from './machine.ts';

/** A deeper stack is a memory. */
const MOST_REGISTERS = 64;

export interface Stack {
  readonly top: Expr;
  readonly isEmpty: Expr;
  readonly isFull: Expr;
  /** A push onto a full stack, or a pop from an empty one, does nothing. */
  change(push: Expr, pop: Expr, code: Expr): Statement[];
  overflow(span: Span): Diagnostic;
  underflow(span: Span): Diagnostic;
}

/** The codes of the states that a machine has yet to return to. */
export function returnStack(circuit: Circuit, { name, span, register: { width } }: Machine, depth: number): Stack {
  const faults = {
    overflow: (at: Span): Diagnostic => ({
      ...{ severity: 'error', code: 'return-stack', span: at },
      message: `=> overflows the return stack of ${plural(depth, 'state')}`,
      hint: 'see that every => has its RETURN, or give a greater --stack-depth',
    }),
    underflow: (at: Span): Diagnostic => ({
      ...{ severity: 'error', code: 'return-stack', span: at },
      message: 'RETURN has no state to return to',
      hint: 'enter a subroutine with =>, and see that no state runs into it by default',
    }),
  };
  if (depth === 0) return { top: zeros(width), isEmpty: TRUE, isFull: TRUE, change: () => [], ...faults };

  const count = circuit.register(`${name}_depth`, bitLength(depth), span);
  const [isEmpty, isFull] = [same(count, number(0)), same(count, number(depth))];
  const { last, put } = (depth > MOST_REGISTERS ? inMemory : inRegisters)(
    circuit,
    `${name}_stack`,
    width,
    depth,
    count,
    span,
  );
  const change = (push: Expr, pop: Expr, code: Expr): Statement[] => [
    ...when(and(push, invert(isFull)), [put(code), transfer(count, plus(count, number(1), count.width), span)], span),
    ...when(and(pop, invert(isEmpty)), [transfer(count, minus(count, number(1)), span)], span),
  ];
  return { top: choose(isEmpty, zeros(width), last), isEmpty, isFull, change, ...faults };
}

type Storage = (
  circuit: Circuit,
  name: string,
  width: number,
  depth: number,
  count: Expr,
  span: Span,
) => { readonly last: Expr; readonly put: (code: Expr) => Statement };

const inRegisters: Storage = (circuit, name, width, depth, count, span) => {
  const entries = Array.from({ length: depth }, (_, at) => circuit.register(`${name}${at + 1}`, width, span));
  return {
    last: pick(count, 1, depth, (at) => entries[at - 1]!),
    put: (code) => {
      const cases = entries.map((entry, at) => ({ values: [BigInt(at)], body: [transfer(entry, code, span)] }));
      return { kind: 'select', subject: count, cases, otherwise: [], span };
    },
  };
};

const inMemory: Storage = ({ builder }, localName, width, words, count, span) => {
  const draft = { localName, block: 0, shape: plainShape(width), span };
  const { facility: memory } = builder.addFacility({ ...draft, kind: 'memory', words, contents: new Map() });
  return {
    last: memoryWord(memory, width, minus(count, number(1))),
    put: (source) => ({ kind: 'store', memory, address: count, source, enable: TRUE, span }),
  };
};
