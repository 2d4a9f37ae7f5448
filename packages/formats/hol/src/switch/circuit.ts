/** A predicate for each module: its ports in their order, its other nodes hidden, and a conjunct for each part. */
import { addTo, type NodeId, STRENGTHS, type SwitchModule } from '@decksmith/ir';
import { divided } from '../syntax/divide.ts';
import { writeScript } from '../syntax/script.ts';
import {
  apply,
  type Definition,
  definition,
  instance,
  type Term,
  tuple,
  type Variable,
  variable,
} from '../syntax/term.ts';
import { definiteState, named, PRIMITIVES, STREAM, unknownState } from './prelude.ts';

type Part = SwitchModule['parts'][number];

const TITLE = 'Definitions for HOL88, written by Decksmith.';
const ON_STREAMS = [
  'A node is a function from time to states, and outputs come before inputs.',
  'A state is a range on a scale from 0, an active 0, through 3, which is Nil, to 6, an active 1.',
];
const ON_BOOLEANS = ['A wire is a boolean, and a device is a constraint on its wires: the switch model.'];

const GATES = { and: ['AND', 'NAND'], or: ['OR', 'NOR'], xor: ['XOR', 'XNOR'], single: ['BUF', 'INVR'] };

export function writeCircuitHol(top: SwitchModule): string {
  const heading = [TITLE, ...(top.isRelational ? ON_BOOLEANS : ON_STREAMS)];
  return writeScript(predicateOf(top, new Map()), { heading, primitives: PRIMITIVES });
}

function predicateOf(module: SwitchModule, known: Map<SwitchModule, Definition>): Definition {
  if (known.has(module)) return known.get(module)!;
  const { name, nodes, ports, parts, isRelational } = module;
  const lines = nodes.map((node) => variable(node.spelling ?? node.name, isRelational ? 'bool' : STREAM));
  const { outputs, joins, added } = joinDrivers(isRelational ? [] : parts, lines);
  const clauses = parts.map((part, at) =>
    isRelational ? constraintOf(part, lines) : conjunctOf(part, outputs[at]!, lines, known),
  );
  const hidden = [...lines.slice(ports.length), ...added];
  const made = divided(
    definition(name, { inputs: lines.slice(0, ports.length), hidden, clauses: [...clauses, ...joins] }),
  );
  known.set(module, made);
  return made;
}

function outputsOf(part: Part): readonly NodeId[] {
  if (part.kind === 'placement') return part.nodes.filter((_, port) => part.module.ports[port] === 'output');
  return [part.kind === 'transistor' ? part.source : part.kind === 'gate' ? part.output : part.node];
}

/** Where several parts drive a node, each gets a primed one of its own, and JOINs make the node of those. */
function joinDrivers(parts: readonly Part[], lines: readonly Variable[]) {
  const outputs = parts.map((part) => outputsOf(part).map((node) => lines[node]!));
  const drivers = new Map<Variable, [Variable[], number][]>();
  for (const own of outputs) own.forEach((line, at) => addTo(drivers, line, [own, at]));
  const added: Variable[] = [];
  const joins: Term[] = [];
  for (const [line, places] of drivers) {
    if (places.length === 1) continue;
    const primed = (): Variable => added[added.push(variable(line.wish, STREAM, { generated: true })) - 1]!;
    places
      .map(([own, at]) => (own[at] = primed()))
      .reduce((sofar, next, at) => {
        const joined = at === places.length - 1 ? line : primed();
        joins.push(apply(named('JOIN'), tuple([joined, sofar, next])));
        return joined;
      });
  }
  return { outputs, joins, added };
}

function conjunctOf(
  part: Part,
  outputs: readonly Variable[],
  lines: readonly Variable[],
  known: Map<SwitchModule, Definition>,
): Term {
  const linesOf = (nodes: readonly NodeId[]): Variable[] => nodes.map((node) => lines[node]!);
  switch (part.kind) {
    case 'placement':
      return instance(predicateOf(part.module, known), [...outputs, ...linesOf(part.nodes.slice(outputs.length))]);
    case 'supply':
      return apply(named(part.level ? 'POWER' : 'GROUND'), tuple(outputs));
    case 'transistor': {
      const name = `${part.on ? 'N' : 'P'}TRAN${part.strength === STRENGTHS.active ? '' : '_RR'}`;
      return apply(named(name), tuple([...outputs, ...linesOf([part.gate, part.drain])]));
    }
    case 'gate': {
      const { op, inverts, high, low } = part;
      const inputs = linesOf(part.inputs);
      const states = [definiteState(1, high), definiteState(0, low), unknownState(high, low)].map(named);
      const operand: Term = inputs.length > 1 ? { kind: 'list', terms: inputs } : inputs[0]!;
      return apply(named(GATES[inputs.length > 1 ? op : 'single'][+inverts]!), ...states, tuple([...outputs, operand]));
    }
  }
}

function constraintOf(part: Part, lines: readonly Variable[]): Term {
  if (part.kind === 'supply') return apply(named(part.level ? 'Pwr' : 'Gnd'), tuple([lines[part.node]!]));
  if (part.kind !== 'transistor') throw new Error(`a ${part.kind} is no constraint`);
  const { on, gate, source, drain } = part;
  return apply(named(on ? 'Ntran' : 'Ptran'), tuple([gate, source, drain].map((node) => lines[node]!)));
}
