import type { Connection } from '../view/parts.ts';
import { type BusPort, busPorts, refuseName } from '../view/ports.ts';
import { identifier, rangeText } from './text.ts';

/** The ports that a module declares. */
export function verilogPorts(ports: readonly Connection[]): BusPort[] {
  for (const { name } of ports)
    if (!name || ![name, `\\${name} `].includes(identifier(name))) refuseName(name, 'Verilog');
  return busPorts(ports, 'Verilog');
}

export function portText({ direction, shape, name }: Omit<BusPort, 'bits'>): string {
  return `${direction} wire ${rangeText(shape)}${identifier(name)}`;
}
