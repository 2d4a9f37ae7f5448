/** The programmable parts that can be targeted, by their pins in dual in-line packages. The fuses are in `format-pla`. */
import type { Span } from '@decksmith/source';
import type { Cover } from './cover.ts';

export type DeviceName = '82S100' | 'GAL16V8' | 'GAL22V10';

export interface OutputCell {
  readonly pin: number;
  /** The most terms when it is combinational, and when it is a register. 0 if it cannot be one. */
  readonly terms: number;
  readonly registerTerms: number;
  /** Whether the AND array has a column for the pin, so that it can be an input. */
  readonly readable: boolean;
}

/** A configuration of the whole part. */
export interface Mode {
  readonly name: 'plain' | 'simple' | 'complex' | 'registered';
  /** Pins that can only be inputs. */
  readonly inputs: readonly number[];
  readonly cells: readonly OutputCell[];
  /** Whether a readable cell can be read while it drives its pin. */
  readonly feedback: boolean;
  readonly clock?: number;
  /** A pin that must be low for the outputs, or the registers' outputs, to drive. */
  readonly enable?: number;
}

export interface Device {
  readonly name: DeviceName;
  /** Other names of the part, and of parts with the same fuses. */
  readonly aliases: readonly string[];
  /** The last is the supply, and the one halfway is ground. */
  readonly pins: number;
  /** The terms of an array whose outputs share them. */
  readonly sharedTerms?: number;
  /** Where a register's polarity is chosen. Its flip-flop starts at 0, and its pin is inverted unless this is `after`. */
  readonly polarity?: 'before' | 'after';
  readonly modes: readonly Mode[];
}

/** The numbers from one to another, in either direction. */
const pinRun = (from: number, to: number): number[] =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, step) => (to < from ? from - step : from + step));

const cells16 = (terms: number, registerTerms: number, unread: readonly number[]): OutputCell[] =>
  pinRun(19, 12).map((pin) => ({ pin, terms, registerTerms, readable: !unread.includes(pin) }));

const cells22 = (registered: boolean): OutputCell[] =>
  [8, 10, 12, 14, 16, 16, 14, 12, 10, 8].map((terms, at) => ({
    pin: 23 - at,
    terms,
    registerTerms: registered ? terms : 0,
    readable: true,
  }));

export const DEVICES: Readonly<Record<DeviceName, Device>> = {
  '82S100': {
    name: '82S100',
    aliases: ['PLS100', 'N82S100', '82S101', 'PLS101'],
    pins: 28,
    sharedTerms: 48,
    modes: [
      {
        name: 'plain',
        inputs: [...pinRun(9, 2), ...pinRun(27, 20)],
        cells: [...pinRun(18, 15), ...pinRun(13, 10)].map((pin) => ({
          pin,
          terms: 48,
          registerTerms: 0,
          readable: false,
        })),
        feedback: false,
        enable: 19,
      },
    ],
  },
  GAL16V8: {
    name: 'GAL16V8',
    aliases: ['16V8', 'ATF16V8'],
    pins: 20,
    polarity: 'before',
    modes: [
      { name: 'complex', inputs: [...pinRun(1, 9), 11], cells: cells16(7, 0, [12, 19]), feedback: true },
      // The first GAL16V8s cannot read an output back in this mode, so no program relies on it.
      { name: 'simple', inputs: [...pinRun(1, 9), 11], cells: cells16(8, 0, [15, 16]), feedback: false },
      { name: 'registered', inputs: pinRun(2, 9), cells: cells16(7, 8, []), feedback: true, clock: 1, enable: 11 },
    ],
  },
  GAL22V10: {
    name: 'GAL22V10',
    aliases: ['22V10', 'ATF22V10'],
    pins: 24,
    polarity: 'after',
    modes: [
      { name: 'plain', inputs: [...pinRun(1, 11), 13], cells: cells22(false), feedback: true },
      { name: 'registered', inputs: [...pinRun(2, 11), 13], cells: cells22(true), feedback: true, clock: 1 },
    ],
  },
};

export function findDevice(name: string): Device | undefined {
  return Object.values(DEVICES).find((device) => [device.name, ...device.aliases].includes(name.toUpperCase()));
}

/** A user's wish for a signal's place. */
export interface PinRequest {
  readonly name: string;
  readonly pin: number;
  /** Counted from 1. If no request has one, there may be only one array. */
  readonly array?: number | undefined;
  /** By default, a signal that an array drives is placed as an output. */
  readonly isInput?: boolean | undefined;
  readonly span: Span;
}

export interface ChipCell {
  readonly pin: number;
  /** Whether the pin takes the complement of the sum. */
  readonly inverted: boolean;
  /** Whether it takes it at the clock's edge. */
  readonly registered: boolean;
}

/** What a programmed part does. Input k of each cover is the level of pin k + 1. */
export interface Chip {
  readonly device: Device;
  readonly mode: Mode;
  readonly cells: readonly ChipCell[];
  /** These have an output for each cell. A cell drives its pin while its enable, which is one cube at most, holds. */
  readonly sums: Cover;
  readonly enables: Cover;
  /** Output 0 clears all flip-flops at once, and output 1 sets them at the edge. */
  readonly controls: Cover;
}

/** The level of a register's pin when the power comes on. */
export const powerUpLevel = (device: Device, { inverted }: ChipCell): boolean =>
  device.polarity === 'before' || inverted;
