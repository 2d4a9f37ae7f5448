/**
 * The Design: what a deck says, free of its syntax.
 *
 * It is elaborated. Every instance of a module has facilities of its own in one table, and the tree of blocks records
 * where each belongs. docs/architecture.md gives the meaning.
 */
import type { Diagnostic, Span } from '@decksmith/source';
import type { Expr, Ref } from './expr.ts';
import type { Process, Subroutine } from './process.ts';
import type { Routine } from './routine.ts';
import type { Range, Shape } from './shape.ts';
import type { SwitchCircuit } from './switch.ts';

/** An index into `facilities`. */
export type FacilityId = number;
/** An index into `blocks`. The top block is 0, and a parent comes before its children. */
export type BlockId = number;

/** A value that a module or an element knows by a name of its own. A memory is a reference to itself. */
export interface Argument {
  readonly name: string;
  readonly shape: Shape;
  readonly value: Expr;
}

export interface Block {
  readonly kind: 'system' | 'automaton' | 'operator' | 'module';
  readonly name: string;
  readonly parent?: BlockId;
  /** For a module: the name of what it is an instance of. */
  readonly definition?: string;
  /** For a module: the values that the call passes. Its statements hold them already, so these only give names. */
  readonly parameters?: readonly Argument[];
  readonly span: Span;
}

/** Something with a name and numbered bits. */
export interface Named {
  /** Unique in the design: letters, digits and underscores, not starting with a digit. */
  readonly name: string;
  /** The name within its block. */
  readonly localName: string;
  /** What is left of the name in a language that reads only its start. Users may give this instead. */
  readonly shortName?: string;
  readonly block: BlockId;
  readonly shape: Shape;
  readonly width: number;
  /** What users write and read in place of its values, from 0 up: constructors and then `?type`, or `0`, `1` and then unknowns. */
  readonly symbols?: readonly string[];
  /** What traces call it, where that is no identifier, as `inp[1][2]` is not. Users may give this instead. */
  readonly label?: string;
  readonly span: Span;
}

/** Control that is no automaton, since several of its steps can be active at once. */
interface Stepping {
  /** One bit, which is 1 while a step is active. One `if` on that bit alone holds the step's statements. */
  readonly isStep?: boolean;
}

export type FacilityRole =
  /** Nothing in the design drives it. */
  | { readonly kind: 'input'; readonly declaredAs: 'terminal' | 'register' | 'latch' }
  /** The OR of its active connections. A `generated` one is not in the deck, and a pass may remove it. */
  | ({
      readonly kind: 'terminal';
      readonly generated?: boolean;
      /** A register of the same shape, which it shows after changes that take no time. A starting value for it goes there. */
      readonly holder?: FacilityId;
      /** Nothing drives or reads it any longer. It only keeps its id, and writers leave it out. */
      readonly isRemoved?: boolean;
    } & Stepping)
  /** One that `isControl` is the flip-flop of a step, with one transfer. Optimization neither merges it nor ties it off. */
  | ({
      readonly kind: 'register';
      readonly initial: bigint;
      readonly latch?: boolean;
      readonly isControl?: boolean;
      /** It is not in the deck, so it is no port, and hardware keeps it only where a later cycle reads it. */
      readonly generated?: boolean;
    } & Stepping)
  /** `width` is that of a word. Words that `contents` lacks start at 0. */
  | {
      readonly kind: 'memory';
      readonly words: number;
      readonly contents: ReadonlyMap<number, bigint>;
      /** The deck's number for the word at address 0, by which users name it. The default is 0. */
      readonly first?: number;
    }
  /** 1 while `register` holds `code`. */
  | { readonly kind: 'state'; readonly register: FacilityId; readonly code: bigint }
  /** One bit for each phase. The phases pulse from left to right, each in the last cycle of its share of `period`. */
  | { readonly kind: 'clock'; readonly period: number }
  /** Reads as what was connected to it `cycles` cycles earlier, and as `initial` until then. */
  | { readonly kind: 'delay'; readonly cycles: number; readonly initial: bigint };

export type Facility = Named & FacilityRole;
export type FacilityOf<Kind extends Facility['kind']> = Extract<Facility, { kind: Kind }>;

/** Another name for a value: an overlay's field, an identifier, or an output port. */
export interface Alias extends Named {
  readonly value: Expr;
}

/** A name for what lies in memories, by which users can watch and set it. It is no part of the design's logic. */
export interface Overlay extends Pick<Named, 'localName' | 'block' | 'shape'> {
  /** The numbers of its words, if it has several. */
  readonly words: Range | undefined;
  /** Its words from the left, at constant addresses. With a `stride`, there is only the first. */
  readonly values: readonly Expr[];
  /** How many addresses lie between one word and the next, or 0. */
  readonly stride: number;
}

/** A part whose insides are unknown. Its outputs are inputs of the design, and its inputs are outputs. */
export interface Element {
  readonly name: string;
  readonly block: BlockId;
  /** It takes the place of a module, and `block` is that call. */
  readonly isModule: boolean;
  readonly outputs: readonly FacilityId[];
  readonly inputs: readonly FacilityId[];
  /** What is on its pins, which may be less than those facilities, and for an input may be computed. */
  readonly outputPins: readonly Argument[];
  readonly inputPins: readonly Argument[];
}

export interface Output extends Alias {
  /** It is no port where the element that it feeds is placed within the design. */
  readonly forElement?: boolean;
}

interface Located {
  readonly span: Span;
}

interface Clocked extends Located {
  /** One more condition, which is the clock's: it is not part of the statement's place in the tree. */
  readonly enable: Expr;
}

/** Drives terminals or delays. `target` is a concatenation, leftmost first, as wide as `source`. */
export interface Connect extends Located {
  readonly kind: 'connect';
  readonly target: readonly Ref[];
  readonly source: Expr;
}

export interface Transfer extends Clocked {
  readonly kind: 'transfer';
  readonly target: readonly Ref[];
  readonly source: Expr;
}

/** Writes a word. Beyond the last word it does nothing. */
export interface Store extends Clocked {
  readonly kind: 'store';
  readonly memory: FacilityId;
  readonly address: Expr;
  readonly source: Expr;
}

export interface Goto extends Clocked {
  readonly kind: 'goto';
  readonly state: FacilityId;
}

export interface If extends Located {
  readonly kind: 'if';
  readonly condition: Expr;
  readonly then: readonly Statement[];
  readonly otherwise: readonly Statement[];
}

/** No value stands in two cases. */
export interface Select extends Located {
  readonly kind: 'select';
  readonly subject: Expr;
  readonly cases: readonly { readonly values: readonly bigint[]; readonly body: readonly Statement[] }[];
  readonly otherwise: readonly Statement[];
}

/** An automaton's states, which have distinct codes in one register. */
export interface States extends Located {
  readonly kind: 'states';
  readonly register: FacilityId;
  readonly states: readonly { readonly state: FacilityId; readonly body: readonly Statement[] }[];
  /**
   * The language has every state name its next state in every cycle, so a cycle with no go-to is a fault of the design.
   * The automaton stays in its state then, as it does without this mark.
   */
  readonly needsNext?: boolean;
}

export type Action = Connect | Transfer | Store | Goto;
/** Takes at most one of its branches. */
export type Choice = If | Select | States;
/** The statements of a list act at once; their order has no meaning. */
export type Statement = Action | Choice;

/** What the Design and the Equations have in common. */
export interface Declarations {
  readonly name: string;
  readonly blocks: readonly Block[];
  readonly facilities: readonly Facility[];
  readonly aliases: readonly Alias[];
  readonly overlays?: readonly Overlay[];
  /** Its language tells names apart by their case. */
  readonly keepsCase?: boolean;
  readonly elements: readonly Element[];
  readonly outputs: readonly Output[];
}

/**
 * Something that the language forbids, but that only a run can show. The simulator reports it, and a proof looks for it.
 * Hardware has nothing for it, and goes on as the statements say.
 */
export interface Ban {
  /** One bit, which is 1 in a cycle that breaks the rule. */
  readonly condition: Expr;
  /** Its message is continued with the cycle. An error ends a simulation. */
  readonly diagnostic: Diagnostic;
}

export interface Design extends Declarations {
  /** The statements of each block, by `BlockId`. */
  readonly bodies: readonly (readonly Statement[])[];
  readonly routines?: readonly Routine[];
  /** A design that has these has no statements and no routines, and only inputs, registers and memories. */
  readonly processes?: readonly Process[];
  readonly subroutines?: readonly Subroutine[];
  /** In a design that was scheduled from processes: one bit, which is 1 in a cycle that starts one of theirs. */
  readonly between?: Expr;
  readonly bans?: readonly Ban[];
  /** One bit. A simulation ends before a cycle in which it is 1. */
  readonly stop?: Expr;
  /** A design that has this has no statements. Its facilities are the circuit's nodes, in their order. */
  readonly circuit?: SwitchCircuit;
  /** Why it can be simulated but not built. */
  readonly obstacles?: readonly Diagnostic[];
}
