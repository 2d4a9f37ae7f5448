/** Microstatements, as a tree of stores in the order of the deck. priority.ts makes statements of it. */
import {
  constant,
  type Expr,
  type FacilityId,
  isOnes,
  not,
  type Ref,
  ref,
  shapeWidth,
  slice,
  totalWidth,
} from '@decksmith/ir';
import { quote, joined } from '@decksmith/parser-kit';
import { fail, type Span } from '@decksmith/source';
import { checkWidth } from '../errors.ts';
import type { Token } from '../lexer.ts';
import { bareName, childrenOf, type Node, type Reference, type Replacement } from '../syntax.ts';
import type { Scope } from './circuit.ts';
import { type Block, type Device, isPositional, type Memory, nounOf, type Positional, positionOf } from './devices.ts';
import { lowerCondition, lowerInto } from './expressions.ts';
import { merged, NO_FACTS } from './facts.ts';
import type { Guard } from './guards.ts';
import { addressOf, resolve, select, type Selection } from './references.ts';

export interface Word {
  readonly op: 'word';
  readonly facility: FacilityId;
  readonly address: Expr;
}

export interface Store {
  readonly kind: 'store';
  readonly device: Device;
  readonly target: Ref | Word;
  readonly source: Expr;
  readonly guard: Guard | undefined;
  /** Stores of one stage are meant to happen at once. One that keeps a value has none. */
  readonly stage: Stage | undefined;
  readonly span: Span;
}

export interface Branch {
  readonly kind: 'branch';
  readonly condition: Expr;
  readonly then: readonly Effect[];
  readonly otherwise: readonly Effect[];
  readonly span: Span;
}

export type Effect = Store | Branch;

/** The statements of one switch, or all labelled statements. */
export interface Stage extends Scope {
  /** The facility that takes what is stored into a device. */
  targetOf(device: Device, span: Span): Ref;
}

export function branch(
  { condition, span }: Pick<Branch, 'condition' | 'span'>,
  { circuit }: Scope,
  parent: Guard | undefined,
  then: (guard: Guard | undefined) => Effect[],
  otherwise?: (guard: Guard) => Effect[],
): Effect[] {
  if (isOnes(condition) && !otherwise) return then(parent);
  const choice = circuit.branches++;
  const guardOf = (test: Expr, side: number): Guard => ({
    test,
    parent,
    choice,
    facts: merged([parent?.facts ?? NO_FACTS, new Map([[`if ${choice}`, side]]), circuit.implications.factsOf(test)]),
  });
  return [
    {
      kind: 'branch',
      condition,
      then: then(guardOf(condition, 1)),
      otherwise: otherwise?.(guardOf(not(condition), 0)) ?? [],
      span,
    },
  ];
}

export function lowerMicros(nodes: readonly Node[], stage: Stage, guard: Guard | undefined): Effect[] {
  const { circuit } = stage;
  return joined(
    nodes.map(
      (node) =>
        circuit.diagnostics.attempt(() => circuit.nested(node.span, () => lowerMicro(node, stage, guard))) ?? [],
    ),
  );
}

function lowerMicro(node: Node, stage: Stage, guard: Guard | undefined): Effect[] {
  if (node.kind === 'replace') return replace(node, stage, guard);
  if (node.kind === 'do') return callBlock(blockNamed(node.block, stage), node.span, stage, guard);
  if (node.kind === 'if') {
    const inner = (nodes: readonly Node[]) => (within: Guard | undefined) => lowerMicros(nodes, stage, within);
    const condition = lowerCondition(node.condition, stage);
    return branch({ condition, span: node.span }, stage, guard, inner(node.then), inner(node.otherwise));
  }
  if (node.kind === 'return') fail('misplaced', node.span, 'RETURN belongs in an operator', { hint: 'remove it' });
  const name = bareName(node);
  const isBlock = name && stage.circuit.all.devices.peek(name)?.kind === 'block';
  return fail('syntax', node.span, `${quote(node)} is not stored anywhere`, {
    hint: isBlock ? `call a block with DO/${name.text}` : 'a microstatement is A=VALUE, IF(...)THEN(...) or DO/BLOCK',
  });
}

function blockNamed(name: Token, { circuit }: Scope): Block {
  const hint = `declare it as BLOCK,${name.text}(A=B,C=0)`;
  const device = circuit.all.devices.get(name, `${name.text} is not declared`, hint);
  if (device.kind === 'block') return device;
  return fail('bad-reference', name.span, `${name.text} is a ${nounOf(device)}, not a block`, {
    hint: 'DO calls what BLOCK declares',
  });
}

export function callBlock(block: Block, span: Span, stage: Stage, guard: Guard | undefined): Effect[] {
  const { open, used } = stage.circuit;
  if (open.has(block)) {
    fail('recursion', span, `${block.name.text} calls itself`, {
      hint: 'a block takes no time; repeat its work under a label',
    });
  }
  used.add(block);
  open.add(block);
  const effects = lowerMicros(block.body, stage, guard);
  open.delete(block);
  return effects;
}

/** The references on the left of `=`, leftmost first. */
export function partsOfTarget(node: Node): Reference[] {
  if (node.kind === 'reference') return [node];
  if (node.kind === 'concat' || node.kind === 'group') return childrenOf(node).flatMap(partsOfTarget);
  return fail('bad-target', node.span, `nothing can be stored into ${quote(node)}`, {
    hint: 'name a register, a memory word, a bus, a light or a switch; a comparison is written .EQ.',
  });
}

/** Each part of a target with its share of the source. */
export function splitSource<Part extends Selection | Addressed>(
  node: Replacement,
  parts: readonly Part[],
  scope: Scope,
): { part: Part; source: Expr }[] {
  let offset = totalWidth(parts);
  checkWidth(offset, node.target);
  const value = lowerInto(node.source, scope, offset, quote(node.target));
  const isScattered =
    parts.flatMap((part): unknown[] => ('choices' in part ? part.choices.flatMap(({ runs }) => runs) : [part])).length >
    2;
  const whole = isScattered ? scope.circuit.share(value, 'stored_value', node.span) : value;
  return parts.map((part) => ({ part, source: slice(whole, (offset -= part.width), part.width) }));
}

interface Addressed {
  readonly device: Memory;
  readonly width: number;
  readonly address: Expr;
}

function replace(node: Replacement, stage: Stage, guard: Guard | undefined): Effect[] {
  const { span } = node;
  const store = (device: Device, target: Store['target'], source: Expr, within = guard): Store => ({
    kind: 'store',
    device,
    target,
    source,
    guard: within,
    stage,
    span,
  });
  const references = partsOfTarget(node.target);
  const { device: first } = resolve(references[0]!, stage);
  if (isPositional(first) && bareName(node.target)) {
    const target = stage.targetOf(first, span);
    return [store(first, target, constant(BigInt(positionGiven(first, node.source)), target.width))];
  }
  const places = references.map((reference) => placeOf(reference, stage));
  return splitSource(node, places, stage).flatMap(({ part, source }) => {
    const { device } = part;
    if ('address' in part)
      return [store(device, { op: 'word', facility: stage.circuit.idOf(device), address: part.address }, source)];
    const { facility } = stage.targetOf(device, span);
    return part.choices.flatMap(({ when, runs }) =>
      branch({ condition: when, span }, stage, guard, (within) => {
        let offset = source.width;
        return runs.map(({ low, width }) =>
          store(device, ref(facility, width, low), slice(source, (offset -= width), width), within),
        );
      }),
    );
  });
}

export function positionGiven(device: Positional, source: Node): number {
  const position = bareName(source);
  if (position) return positionOf(device, position);
  return fail('bad-target', source.span, `${device.name.text} is a ${device.kind}, which is set to a position`, {
    hint: `write ${device.name.text}=${device.positions.all.at(-1)!.name.text}`,
  });
}

function placeOf(reference: Reference, stage: Stage): Selection | Addressed {
  const { device, part } = resolve(reference, stage);
  const { name, span, subscripts } = reference;
  if (device.kind === 'register' || device.kind === 'bus') return select(device, part, reference, stage);
  if (device.kind === 'memory' && subscripts.length < 2)
    return { device, width: shapeWidth(device.shape), address: addressOf(device, reference, stage) };
  const hints = {
    memory: 'a memory takes whole words',
    network: 'its declaration gives its value; declare a register to keep one, or a bus to drive under labels',
    switch: `set it by itself, as ${name.text}=POSITION`,
    light: `set it by itself, as ${name.text}=POSITION`,
    clock: 'a clock pulses by itself',
    block: `call it with DO/${name.text}`,
  };
  return fail(
    'bad-target',
    span,
    `nothing can be stored into ${quote(reference)}, since ${name.text} is a ${nounOf(device)}`,
    { hint: hints[device.kind] },
  );
}
