/** The syntax tree of structural Verilog. */
import type { Range, Shape } from '@decksmith/ir';
import type { Span } from '@decksmith/source';

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'name'; readonly name: string; readonly select: Range | undefined }
  /** Binary digits, among which may be `x`. */
  | { readonly kind: 'number'; readonly digits: string; readonly isSized: boolean }
  | { readonly kind: 'string'; readonly text: string }
  | { readonly kind: 'concat'; readonly count: number; readonly parts: readonly Expression[] }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  /** Operators of one precedence, from left to right. A list keeps a long sum from making a deep tree. */
  | { readonly kind: 'chain'; readonly operators: readonly string[]; readonly operands: readonly Expression[] }
  | {
      readonly kind: 'choice';
      readonly condition: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    }
);

export interface Assignment {
  readonly kind: 'assign';
  readonly target: Expression;
  readonly value: Expression;
}

export type Statement =
  | Assignment
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly then: readonly Statement[];
      readonly otherwise: readonly Statement[];
    };

export interface Process {
  readonly kind: 'always';
  readonly span: Span;
  readonly events: readonly { readonly falling: boolean; readonly signal: Expression }[];
  readonly body: readonly Statement[];
}

/** By name or by position. What is left open has no value. */
export type Arguments = ReadonlyMap<string | number, { readonly span: Span; readonly value: Expression | undefined }>;

export interface Instantiation {
  readonly kind: 'instance';
  readonly type: string;
  readonly name: string;
  readonly span: Span;
  readonly parameters: Arguments;
  readonly pins: Arguments;
}

export interface Primitive {
  readonly kind: 'primitive';
  readonly gate: string;
  readonly span: Span;
  readonly terminals: readonly Expression[];
}

/** A starting value, from `initial`, a declaration or the attribute `init`. */
interface Start extends Omit<Assignment, 'kind'> {
  readonly kind: 'start';
}

export interface MemoryModel {
  readonly kind: 'memory';
  readonly words: number;
  readonly width: number;
  readonly contents: ReadonlyMap<number, bigint>;
  readonly readPorts: number;
  readonly writePorts: number;
}

export type Item = Assignment | Process | Instantiation | Primitive | Start | MemoryModel;

export interface Declaration {
  readonly name: string;
  readonly span: Span;
  readonly shape: Shape;
  direction: 'input' | 'output' | 'inout' | undefined;
  /** It has the attribute `clock`. */
  isClock: boolean;
}

interface Parameter {
  readonly name: string;
  readonly shape: Shape;
  readonly value: Expression;
  readonly isLocal: boolean;
}

export interface VerilogModule {
  readonly name: string;
  readonly span: Span;
  readonly attributes: ReadonlyMap<string, Expression | undefined>;
  readonly ports: { readonly text: string; readonly span: Span }[];
  readonly parameters: Parameter[];
  readonly declarations: Map<string, Declaration>;
  readonly items: Item[];
}
