import { Aig, type Flop, type Label, type Literal, mapShell, type Network, signalsOf } from '@decksmith/logic';
import { copyInto, imageOf } from '../circuit.ts';

/** What stands for a flip-flop: another, or the constant 0 if there is none, complemented if `flip` is 1. */
export interface Stand {
  readonly source: Flop | undefined;
  readonly flip: number;
}

/** A copy of the logic in which some flip-flops' outputs are replaced. `image` leads from old literals to new. */
export function substituted(
  { aig, shell }: Network,
  stands: ReadonlyMap<Flop, Stand>,
): { aig: Aig; image: (literal: Literal) => Literal } {
  const { sources, sinks } = signalsOf(shell);
  const target = new Aig();
  const images = new Int32Array(aig.size);
  for (const source of sources) images[source >> 1] = target.addInput();
  for (const [{ output }, { source, flip }] of stands)
    images[output >> 1] = (source ? images[source.output >> 1]! : 0) ^ flip;
  copyInto(target, aig, [...sinks, ...shell.flops.flatMap(({ enable }) => enable ?? [])], images);
  return { aig: target, image: (literal) => imageOf(images, literal) };
}

/** The network without those flip-flops. */
export function withoutFlops(network: Network, stands: ReadonlyMap<Flop, Stand>): Network {
  if (stands.size === 0) return network;
  const { aig, image } = substituted(network, stands);
  const flops = network.shell.flops.filter((flop) => !stands.has(flop));
  const shell = mapShell({ ...network.shell, flops }, image, image);
  const labels = new Map<Literal, Label>(
    [...network.labels].map(([literal, label]) => [image(literal), label] as const).reverse(),
  );
  const withEnable = (flop: Flop, at: number): Flop => ({
    ...flop,
    enable: flops[at]!.enable === undefined ? undefined : image(flops[at]!.enable),
  });
  return { aig, shell: { ...shell, flops: shell.flops.map(withEnable) }, labels };
}
