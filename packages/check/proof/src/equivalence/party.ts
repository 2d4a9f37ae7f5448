import { NameTable, plainName } from '@decksmith/ir';
import { type Cover, HIGH, type Literal, type Network, type Port, specificationOf, type Table } from '@decksmith/logic';
import type { Span } from '@decksmith/source';

/** A circuit as its file has it, before it is paired with another. */
export interface Party {
  readonly network: Network;
  readonly span: Span;
  /** A netlist file may have a reset or a clock among its plain inputs. Those of a deck are all its own. */
  readonly mayHaveControls?: boolean;
  /** Whether its vectors are declared, and so have a left and a right end. */
  readonly hasRanges: boolean;
  /** The names that a table's ports have in a netlist that is built from it. */
  readonly builtNames?: ReadonlyMap<Port, string>;
  /** Bits of inputs that stay at one value. */
  readonly held: ReadonlyMap<Literal, number>;
  /** The outputs to compare. */
  readonly outputs: readonly Port[];
  /** Ports that need no match. Nothing reads the inputs among them. */
  readonly optional?: ReadonlySet<Port>;
  /** For a table: where each output, and the next state, is specified. */
  readonly freedom?: { readonly cares: ReadonlyMap<Port, Port>; readonly goesOn: Literal } | undefined;
}

export function partyOf(network: Network, span: Span): Party {
  return { network, span, hasRanges: true, held: new Map(), outputs: network.shell.outputs };
}

/** Its network also has the cares as outputs, so that a simulation shows them. They are not compared. */
export function tableParty(table: Table, cover: Cover, inverted: readonly boolean[]): Party {
  const { network, cares, goesOn } = specificationOf(table, cover, inverted);
  const { outputs } = network.shell;
  const marks = new Map(
    outputs.flatMap((port, at): [Port, Port][] =>
      cares[at] === HIGH ? [] : [[port, { name: `${port.name}_specified`, shape: [], bits: [cares[at]!] }]],
    ),
  );
  const marked = { ...network, shell: { ...network.shell, outputs: [...outputs, ...marks.values()] } };
  const freedom = marks.size > 0 || goesOn !== HIGH ? { cares: marks, goesOn } : undefined;
  const taken = new NameTable();
  const builtNames = new Map(
    [...marked.shell.inputs, ...outputs].map((port) => [port, taken.claimInAnyCase(plainName(port.name))]),
  );
  return { ...partyOf(marked, table.span), hasRanges: false, outputs, freedom, builtNames };
}

export type Parties = readonly [Party, Party];

export interface PairingOptions {
  /** The default is `name`. */
  readonly match?: 'name' | 'order' | undefined;
  /** A reset that its name does not give away, and the level at which it acts. */
  readonly resetInput?: { readonly name: string; readonly level: number } | undefined;
  /** What storage holds that its file leaves open. The default is what the other file suggests. */
  readonly openStart?: 'zero' | 'any' | undefined;
}

/** A reset input, and its bit as a literal that is 1 while it acts. */
export interface ResetLine {
  readonly port: Port;
  readonly active: Literal;
}

/** The inputs, with the reset that a shell keeps apart. */
export function inputsOf({ shell: { inputs, reset } }: Network): Port[] {
  return [...inputs, ...(reset ? [{ name: reset.name ?? 'rst', shape: [] as const, bits: [reset.signal] }] : [])];
}
