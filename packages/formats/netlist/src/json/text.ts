import { flatRange } from '@decksmith/ir';
import type { Origin } from '@decksmith/logic';
import type { BusPort } from '../view/ports.ts';

/** A net's number, from 2, or a constant. */
export type Bit = number | '0' | '1';

export interface JsonPort extends Omit<BusPort, 'bits'> {
  readonly bits: readonly Bit[];
}

export interface JsonNet extends Origin {
  readonly bits: readonly Bit[];
  /** Starting values, leftmost first. */
  readonly init?: string | undefined;
  readonly isClock?: boolean;
}

/** Numbers are binary digits. */
export type CellParameters = Readonly<Record<string, string>>;

export interface JsonCell {
  readonly name: string;
  /** As Yosys spells it. */
  readonly type: string;
  readonly parameters?: CellParameters | undefined;
  readonly pins: readonly JsonPort[];
}

export interface JsonModule {
  /** As Yosys spells it. */
  readonly type: string;
  readonly flag?: 'top' | 'blackbox' | 'memory_model' | undefined;
  readonly ports: readonly JsonPort[];
  readonly cells: readonly JsonCell[];
  readonly nets: readonly JsonNet[];
}

/** Yosys keeps names that start with `$` for itself, and takes a leading backslash as the mark of a user's name. */
export const userName = (name: string): string => (/^[$\\]/.test(name) ? `\\${name}` : name);

export const integer = (value: number): string => value.toString(2).padStart(32, '0');

/** Names go straight to text: as keys of an object, `1` would lose its place and `__proto__` would vanish. */
export function jsonText(modules: readonly JsonModule[]): string {
  const entries = modules.map(({ type, flag, ports, cells, nets }) =>
    block(type, '    ', [
      `"attributes": {${flag ? ` "${flag}": "${integer(1)}" ` : ''}}`,
      block(
        'ports',
        '      ',
        ports.map((port) => member(port.name, { direction: port.direction, ...numbering(port) })),
      ),
      block('cells', '      ', cells.map(cellText)),
      block(
        'netnames',
        '      ',
        nets.map((net) =>
          member(net.name, {
            hide_name: 0,
            ...numbering(net),
            attributes: { init: net.init, clock: net.isClock ? integer(1) : undefined },
          }),
        ),
      ),
    ]),
  );
  return `{\n  "creator": "Decksmith",\n  ${block('modules', '  ', entries)}\n}\n`;
}

const key = (name: string): string => JSON.stringify(userName(name));
const member = (name: string, value: unknown): string => `${key(name)}: ${JSON.stringify(value)}`;

function block(name: string, indent: string, entries: readonly string[]): string {
  const body = entries.length ? `\n${indent}  ${entries.join(`,\n${indent}  `)}\n${indent}` : '';
  return `${JSON.stringify(name)}: {${body}}`;
}

function numbering({ shape, bits }: JsonNet): object {
  const { left, right } = flatRange(shape) ?? { left: 0, right: 0 };
  return { offset: Math.min(left, right) || undefined, upto: left < right ? 1 : undefined, bits };
}

function cellText({ name, type, parameters, pins }: JsonCell): string {
  const byPin = (field: 'direction' | 'bits'): string =>
    `{${pins.map((pin) => `${key(pin.name)}:${JSON.stringify(pin[field])}`).join()}}`;
  const head = `"hide_name":0,"type":${JSON.stringify(type)},"parameters":${parameters ? JSON.stringify(parameters) : '{}'},"attributes":{}`;
  return `${key(name)}: {${head},"port_directions":${byPin('direction')},"connections":${byPin('bits')}}`;
}
