import { flatBitName, NameTable, shapeText } from '@decksmith/ir';
import { type Netlist, netlistAsNetwork, type Shell, type Signal } from '@decksmith/logic';
import { printable, UsageError } from '@decksmith/source';
import { type Connection, dataPins } from './parts.ts';

export interface BusPort extends Omit<Connection, 'direction'> {
  readonly direction: Connection['direction'] | 'inout';
}

/** The names of the clock and the reset, where the shell has them. */
export function controlNames(shell: Shell): { clock: string | undefined; reset: string | undefined } {
  const given = [shell.clockName, shell.reset?.name].filter((name) => name !== undefined);
  const taken = new NameTable([...dataPins(shell).map(({ name }) => name), ...given]);
  return {
    clock: shell.clocked ? (shell.clockName ?? taken.claim('clk')) : undefined,
    reset: shell.reset && (shell.reset.name ?? taken.claim('rst')),
  };
}

/** The clock, the reset, the inputs and the outputs. */
export function portsOf(shell: Shell, clock: Signal | undefined): Connection[] {
  const names = controlNames(shell);
  const control = (name: string | undefined, net: Signal | undefined): Connection[] =>
    name === undefined ? [] : [{ name, shape: [], direction: 'input', bits: net === undefined ? [] : [net] }];
  return [...control(names.clock, clock), ...control(names.reset, shell.reset?.signal), ...dataPins(shell)];
}

/** Tells apart the bit `a[0]` of the vector `a` and a port that is named `a[0]`. */
export const portBitKey = (port: Pick<Connection, 'name' | 'shape'>, offset: number): string =>
  `${port.shape.length ? 'bit' : 'port'} ${flatBitName(port, offset)}`;

/**
 * A netlist file may list a signal twice among its ports, and mapping then puts a buffer between the two. A name is
 * one net in every format, so such an output is moved back to the first net of its name.
 */
export function withRepeatsJoined(netlist: Netlist): Shell {
  const { shell } = netlist;
  const keys = dataPins(shell).flatMap((port) => port.bits.map((_, offset) => portBitKey(port, offset)));
  if (netlist.boxes.length || new Set(keys).size === keys.length) return shell;

  const logic = dataPins(netlistAsNetwork(netlist).shell);
  const first = new Map<string, Signal>();
  const ports = dataPins(shell).map((port, index) => ({
    ...port,
    bits: port.bits.map((net, offset) => {
      const key = `${logic[index]!.bits[offset]!} ${portBitKey(port, offset)}`;
      if (!first.has(key)) first.set(key, net);
      return first.get(key)!;
    }),
  }));
  return { ...shell, outputs: ports.slice(shell.inputs.length) };
}

/** For a format that declares each name once: a repeated output goes, and an input that is an output goes both ways. */
export function busPorts(ports: readonly Connection[], format: string): BusPort[] {
  const byName = new Map<string, BusPort>();
  for (const port of ports) {
    const first = byName.get(port.name);
    if (!first) byName.set(port.name, port);
    else if (shapeText(first.shape) !== shapeText(port.shape) || first.bits.some((net, at) => net !== port.bits[at]))
      refuseNamesake(port.name, format);
    else if (first.direction !== port.direction) byName.set(port.name, { ...first, direction: 'inout' });
  }
  return [...byName.values()];
}

const KEPT = 'ports are never renamed, so rename it in the source or write another format';

export function refuseNamesake(name: string, format: string): never {
  throw new UsageError(`${format} cannot hold two different ports named '${printable(name)}'`, KEPT);
}

export function refuseName(name: string, format: string): never {
  throw new UsageError(`${format} cannot hold the name of the port '${printable(name)}'`, KEPT);
}
