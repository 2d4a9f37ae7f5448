/** Turns filled arrays into a program: wires and their names, covers over columns, and pins. */
import { type Cover, FREE, mapShell, type PlaArray, type PlaProgram, type Signal, signalsOf } from '@decksmith/logic';
import { shareProducts, unionOf } from '@decksmith/minimize';
import type { Block, Context } from './blocks.ts';
import { coverOf, type Filled } from './finish.ts';
import { assignPins } from './pins.ts';

export function wireUp(context: Context, filled: readonly Filled[]): PlaProgram {
  const { network, target, demands } = context;
  const { names, taken } = demands;
  const wires = ['0', '1'];
  const newWire = (name: string): Signal => wires.push(name) - 1;
  const sourceWires = new Map(
    signalsOf(network.shell).sources.map((literal) => [literal >> 1, newWire(names.get(literal)!)]),
  );
  const wireOf = new Map(sourceWires);
  /** The variables whose wire carries the complement. Without a polarity fuse, a link's wire carries its sum. */
  const opposite = new Set<number>();
  const used = new Set([...wires, ...demands.list.map(({ name }) => name)]);
  for (const { variable, demand, inverted, literal } of filled.flatMap(({ blocks }) => blocks)) {
    if (demand ? demand.isOpposite : inverted && !target.device) opposite.add(variable);
    if (demand?.flop !== undefined && !demand.isOpposite) continue;
    const own = literal === undefined ? undefined : names.get(literal ^ +opposite.has(variable));
    wireOf.set(variable, newWire(demand?.name ?? (own === undefined || used.has(own) ? taken.numbered('n') : own)));
  }

  const arrays = filled.map(({ blocks, places }): PlaArray => {
    const pinning = target.device && assignPins(context, blocks, places);
    const order = pinning && [...pinning.mode.inputs, ...pinning.mode.cells.map(({ pin }) => pin)];
    const inputPin = (variable: number): number =>
      pinning!.pins.get(variable) ?? pinning!.pins.get(blocks.find((block) => block.variable === variable)!)!;
    const outputPin = (block: Block): number => pinning!.pins.get(block)!;
    const support = unionOf([
      places.filter(({ isInput }) => isInput).map(({ signal }) => context.variableOf(signal)),
      ...blocks.map(({ sum }) => sum.support),
    ]);
    if (order) support.sort((a, b) => order.indexOf(inputPin(a)) - order.indexOf(inputPin(b)));
    const rank = (block: Block): number => (order ? order.indexOf(outputPin(block)) : block.variable);
    const members = blocks.toSorted((a, b) => rank(a) - rank(b));

    const cover = target.sharesTerms ? shareProducts(coverOf(members, support)) : coverOf(members, support);
    support.forEach((variable, input) => opposite.has(variable) && invertColumn(cover, input));
    return {
      inputs: support.map((variable) => wireOf.get(variable)!),
      outputs: members.map(({ variable }) => wireOf.get(variable)!),
      cover,
      inverted: members.map(({ variable, inverted }) => inverted !== opposite.has(variable)),
      flops: members.map(({ demand }) => demand?.flop),
      ...(pinning && { pins: { mode: pinning.mode, inputs: support.map(inputPin), outputs: members.map(outputPin) } }),
    };
  });

  let sink = 0;
  const sinkWire = (literal: number): Signal => {
    const demand = demands.ofSinks[sink];
    // What a register takes in never leaves the device.
    if (sink++ === demand?.sink && demand.flop !== undefined)
      return newWire(names.get(network.shell.flops[demand.flop]!.output)!);
    return demand ? wireOf.get(context.variableOf(demand))! : literal < 2 ? literal : sourceWires.get(literal >> 1)!;
  };
  const shell = mapShell(network.shell, (literal) => sourceWires.get(literal >> 1)!, sinkWire);
  return { shell, limits: target.limits, device: target.device, arrays, wires };
}

function invertColumn(cover: Cover, input: number): void {
  for (const cube of cover.indices())
    if (cover.isBound(cube, input)) cover.setInput(cube, input, cover.input(cube, input) ^ FREE);
}
