import { Aig, type Literal, LOW, type Network, signalsOf } from '@decksmith/logic';
import { limits } from '@decksmith/source';
import * as v from 'valibot';
import { about, checked, type Codec, requireIndex, savedAs } from '../codec/codec.ts';
import { record } from '../codec/composite.ts';
import { partsFirst } from '../codec/order.ts';
import { isObject, type Walk } from '../codec/walk.ts';
import type { Kit } from '../kit.ts';
import { labelsOf, shellOf, signalOf } from './shell.ts';

/** The graph is built anew as it loads, so a gate that another program has added may turn out to be an older one. */
export function networkOf(kit: Kit): Codec<Network> {
  let nodes: readonly (readonly Literal[])[] = [];
  /** What each node of the file has become. */
  const literals: Literal[] = [LOW];
  const loaded = (literal: Literal): Literal => literals[literal >> 1]! ^ (literal & 1);
  const signal = checked(signalOf(kit), (literal, walk) => requireIndex('literal', literal, 2 * nodes.length, walk));
  const driven = new Set<Literal>();
  const input = checked(signal, (literal, walk) => {
    if (literal < 2 || literal & 1 || nodes[literal >> 1]!.length > 0)
      walk.fail('expected the even literal of an input node');
    if (driven.has(literal)) walk.fail(`literal ${literal} has two drivers`);
    driven.add(literal);
  });
  const [source, sink] = [input, signal].map((codec) => savedAs(codec, (literal: Literal) => literal, loaded));

  const graph: Codec<Aig> = {
    schema: v.pipe(v.array(v.array(signal.schema, 'an array'), 'an array'), v.minLength(1, 'at least the constant')),
    save: saveGraph,
    load(json, walk) {
      nodes = json as Literal[][];
      if (nodes.length > limits.gates) walk.fail(`there are more than ${limits.gates} nodes`);
      if (nodes[0]!.length > 0) walk.fail('node 0 is the constant, which has no fanins', 0);
      const aig = new Aig();
      for (let node = 1; node < nodes.length; node++) {
        const fanins = nodes[node]!;
        if (fanins.length !== 0 && fanins.length !== 2) walk.fail('a node has two fanins, or none', node);
        const late = fanins.findIndex((fanin) => fanin >= 2 * node);
        if (late >= 0) walk.fail('a fanin must come before its gate', node, late);
        literals.push(fanins.length ? aig.and(loaded(fanins[0]!), loaded(fanins[1]!)) : aig.addInput());
      }
      return aig;
    },
  };
  const network = record<Network>({
    aig: about(
      'The nodes: [] for the constant 0, which is first, and for an input; two earlier literals for an AND.',
      graph,
    ),
    shell: shellOf(kit, { source: source!, sink: sink! }),
    labels: savedAs(
      labelsOf(kit, signal),
      (labels: Network['labels']) => labels,
      (labels) => new Map([...labels].map(([literal, label]) => [loaded(literal), label])),
    ),
  });
  return kit.define('Network', 'An and-inverter graph within a shell.', () =>
    checked(network, (one, walk) => checkNetwork(one, (node) => literals.indexOf(2 * node), walk)),
  );
}

/** A plug-in has its own copy of the class. */
function saveGraph(aig: Aig, walk: Walk): unknown {
  const isGraph =
    isObject(aig) &&
    typeof aig.countUses === 'function' &&
    ArrayBuffer.isView(aig.left) &&
    ArrayBuffer.isView(aig.right);
  if (!isGraph || !(aig.size >= 1 && aig.size <= aig.left.length && Number.isInteger(aig.size)))
    walk.mustBe('an Aig', aig);
  if (aig.size > limits.gates) walk.fail(`there are more than ${limits.gates} nodes`);
  const { left, right } = aig;
  const nodes = Array.from({ length: aig.size }, (_, node) => (left[node]! < 0 ? [] : [left[node], right[node]]));
  walk.tall.add(nodes);
  return nodes;
}

/** @param savedNode A node's number in the file. */
function checkNetwork({ aig, shell }: Network, savedNode: (node: number) => number, walk: Walk): void {
  const complemented = shell.flops.findIndex((flop) => flop.complemented);
  if (complemented >= 0)
    walk.fail('only a netlist has complemented flops', 'shell', 'flops', complemented, 'complemented');
  const { sources, sinks } = signalsOf(shell);
  const uses = aig.countUses([...sinks, ...shell.flops.flatMap(({ enable }) => enable ?? [])]);
  for (const literal of sources) uses[literal >> 1] = 0;
  for (let node = 1; node < aig.size; node++) {
    if (uses[node] && !aig.isAnd(node))
      walk.fail('this input node is used, but no port or storage drives it', 'aig', savedNode(node));
  }

  const addresses = new Map<number, number[]>();
  for (const { address, data } of shell.memories.flatMap(({ readPorts }) => readPorts)) {
    const nodes = address.map((literal) => literal >> 1);
    for (const literal of data) addresses.set(literal >> 1, nodes);
  }
  const done = new Uint8Array(aig.size);
  const faninsOf = (node: number): number[] =>
    aig.isAnd(node) ? [aig.left[node]! >> 1, aig.right[node]! >> 1] : (addresses.get(node) ?? []);
  const onCycle = (node: number): never =>
    walk.fail("this node depends on itself through a memory's address", 'aig', savedNode(node));
  for (const root of addresses.keys())
    partsFirst(
      root,
      faninsOf,
      (node) => done[node] === 1,
      (node) => (done[node] = 1),
      onCycle,
    );
}
