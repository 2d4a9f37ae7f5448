import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';

interface Located {
  readonly span: Span;
}

/** `|0:7|` or `(0:7)`. Each end is a number or a constant's name, and `|3|` has the same token at both. */
export interface Bounds extends Located {
  readonly first: Token;
  readonly last: Token;
}

/** A constant, a carrier or the call of a unit; only the declaration tells which. */
export interface Reference extends Located {
  readonly kind: 'reference';
  readonly name: Token;
  readonly arguments: readonly Expression[];
  readonly bits: Bounds | undefined;
}

export type Expression =
  | Reference
  | (Located & { readonly kind: 'number'; readonly token: Token })
  | (Located & { readonly kind: 'unary'; readonly operator: Token; readonly operand: Expression })
  | (Located & {
      readonly kind: 'binary';
      readonly operator: Token;
      readonly left: Expression;
      readonly right: Expression;
    });

export interface Assignment extends Located {
  readonly kind: 'assign';
  readonly target: Reference;
  readonly operator: Token;
  readonly source: Expression;
}

export interface Conditional extends Located {
  readonly kind: 'conditional';
  readonly commands: readonly Command[];
  readonly condition: Expression;
}

export interface Dump extends Located {
  readonly kind: 'dump';
  readonly name: Token;
  readonly rows: Bounds | undefined;
}

export type Command =
  | Assignment
  | Conditional
  | Dump
  | (Located & { readonly kind: 'goto'; readonly label: Token })
  | (Located & { readonly kind: 'stop' | 'nop' });

export interface Step extends Located {
  readonly label: Token | undefined;
  readonly phase: Token | undefined;
  readonly commands: readonly Command[];
}

export interface Constant {
  /** The module to which a system's clause gives it. */
  readonly owner: Token | undefined;
  readonly name: Token;
  readonly value: Token;
}

export interface Declarator extends Located {
  readonly name: Token;
  readonly rows: Bounds | undefined;
  readonly bits: Bounds | undefined;
}

export type CarrierType = 'var' | 'zerobus' | 'onebus';

export type Element = Declarator & ({ readonly type: CarrierType } | { readonly type: 'mod'; readonly of: Token });

export interface Synonym {
  readonly alias: Declarator;
  readonly real: Reference;
}

/** `carrier`, or `instance.carrier`. */
export interface Endpoint extends Located {
  readonly instance: Reference | undefined;
  readonly carrier: Reference;
}

export type Connection = Located &
  (
    | { readonly kind: 'link'; readonly left: Endpoint; readonly right: Endpoint }
    | {
        readonly kind: 'for';
        readonly variable: Token;
        readonly from: Expression;
        readonly to: Expression;
        readonly body: readonly Connection[];
      }
  );

export interface Initialization extends Located {
  readonly target: Reference;
  readonly value: Token;
}

export interface UnitHead {
  readonly name: Token;
  readonly parameters: readonly Declarator[];
  readonly bits: Bounds | undefined;
}

export interface ModuleHead {
  readonly name: Token;
  readonly parameters: readonly Token[];
}

export interface UnitText extends UnitHead {
  readonly kind: 'unit';
  readonly constants: readonly Constant[];
  readonly variables: readonly Declarator[];
  readonly steps: readonly Step[];
}

export interface ModuleText extends ModuleHead {
  readonly kind: 'module';
  readonly constants: readonly Constant[];
  readonly elements: readonly Element[];
  readonly synonyms: readonly Synonym[];
  readonly connections: readonly Connection[];
  readonly initializations: readonly Initialization[];
  readonly cycle: Token | undefined;
  readonly steps: readonly Step[];
}

export interface SystemText {
  readonly name: Token;
  readonly constants: readonly Constant[];
  readonly definitions: readonly (UnitText | ModuleText)[];
}

export function childrenOf(node: Expression | Command): readonly (Expression | Command)[] {
  switch (node.kind) {
    case 'reference':
      return node.arguments;
    case 'unary':
      return [node.operand];
    case 'binary':
      return [node.left, node.right];
    case 'assign':
      return [node.target, node.source];
    case 'conditional':
      return [node.condition, ...node.commands];
    case 'number':
    case 'dump':
    case 'goto':
    case 'stop':
    case 'nop':
      return [];
  }
}

/** Commands and those within them, in the order of the text. */
export function flattened(commands: readonly Command[], into: Command[] = []): Command[] {
  for (const command of commands) {
    into.push(command);
    if (command.kind === 'conditional') flattened(command.commands, into);
  }
  return into;
}
