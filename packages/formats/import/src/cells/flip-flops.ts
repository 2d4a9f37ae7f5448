/** Yosys's flip-flops. A single-bit one has its polarities in its name, and a word-level one in its parameters. */
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import type { Circuit } from '../circuit.ts';
import { digitAt } from '../digits.ts';
import type { Instance } from './instance.ts';
import type { Placer } from './operators.ts';

/** A bit of storage as Yosys sees it. Every control is active high. */
export interface StorageBit {
  readonly net: Literal;
  readonly data: Literal;
  readonly initial?: boolean | undefined;
  readonly clock?: Literal | undefined;
  readonly enable?: Literal | undefined;
  /** With `needsEnable`, it acts only together with the enable. */
  readonly syncReset?: { readonly line: Literal; readonly value: Literal; readonly needsEnable: boolean } | undefined;
  readonly asyncLoad?: { readonly line: Literal; readonly value: Literal } | undefined;
  readonly clear?: Literal | undefined;
  readonly preset?: Literal | undefined;
}

export function addStorageBit(circuit: Circuit, bit: StorageBit, span: Span): void {
  const { aig } = circuit;
  const { net, clock, initial, data, enable = HIGH, syncReset: reset, asyncLoad: load } = bit;
  circuit.flop({
    net,
    clock,
    initial,
    span,
    data: reset ? aig.mux(reset.line, reset.value, data) : data,
    enable: reset && !reset.needsEnable ? aig.or(enable, reset.line) : enable,
    clear: load ? aig.and(load.line, load.value ^ 1) : bit.clear,
    preset: load ? aig.and(load.line, load.value) : bit.preset,
  });
}

type Control = 'CLK' | 'EN' | 'ARST' | 'SRST' | 'ALOAD' | 'SET' | 'CLR';

/** The controls of each word-level type, in the order in which its single-bit twin names their polarities. */
const FAMILIES = new Map<string, readonly Control[]>([
  ['$ff', []],
  ['$dff', ['CLK']],
  ['$dffe', ['CLK', 'EN']],
  ['$adff', ['CLK', 'ARST']],
  ['$adffe', ['CLK', 'ARST', 'EN']],
  ['$sdff', ['CLK', 'SRST']],
  ['$sdffe', ['CLK', 'SRST', 'EN']],
  ['$sdffce', ['CLK', 'SRST', 'EN']],
  ['$aldff', ['CLK', 'ALOAD']],
  ['$aldffe', ['CLK', 'ALOAD', 'EN']],
  ['$dffsr', ['CLK', 'SET', 'CLR']],
  ['$dffsre', ['CLK', 'SET', 'CLR', 'EN']],
]);

const SHORT_PINS: Record<Control, string> = { CLK: 'C', EN: 'E', ARST: 'R', SRST: 'R', ALOAD: 'L', SET: 'S', CLR: 'R' };

interface Spelling {
  pin(control: Control): string;
  isActiveHigh(control: Control): boolean;
  resetValue(control: Control): string;
}

/** Undefined unless the type is a flip-flop. */
export function flipFlopPlacer(type: string): Placer | undefined {
  if (FAMILIES.has(type))
    return (cell) =>
      place(cell, type, {
        pin: (control) => control,
        isActiveHigh: (control) => cell.number(`${control}_POLARITY`, 1) > 0,
        resetValue: (control) => cell.digits(`${control}_VALUE`, '0'),
      });

  const [, stem, letters = ''] = /^\$_([A-Z]+)_(?:([NP]{2}[01][NP]?|[NP]+)_)?$/.exec(type) ?? [];
  const value = /[01]/.exec(letters)?.[0];
  const family = `$${value && stem?.startsWith('DFF') ? 'a' : ''}${stem?.toLowerCase() ?? ''}`;
  const [controls, polarities] = [FAMILIES.get(family), letters.replace(/[01]/, '')];
  if (controls?.length !== polarities.length || controls.some((control) => control.endsWith('RST')) !== !!value)
    return undefined;
  return (cell) =>
    place(cell, family, {
      pin: (control) => SHORT_PINS[control],
      isActiveHigh: (control) => polarities[controls.indexOf(control)] === 'P',
      resetValue: () => value!,
    });
}

function place(cell: Instance, family: string, spelling: Spelling): void {
  const data = cell.input('D');
  const lines = (control: Control, width = 1): (Literal | undefined)[] =>
    FAMILIES.get(family)!.includes(control)
      ? cell.input(spelling.pin(control), width).map((bit) => bit ^ +!spelling.isActiveHigh(control))
      : [];
  const [clock, enable, sync, async, load] = (['CLK', 'EN', 'SRST', 'ARST', 'ALOAD'] as const).map(
    (control) => lines(control)[0],
  );
  const [presets, clears] = [lines('SET', data.length), lines('CLR', data.length)];
  const loaded = load === undefined ? undefined : cell.input('AD', data.length);
  const values = (sync ?? async) === undefined ? '' : spelling.resetValue(sync === undefined ? 'ARST' : 'SRST');
  cell.connection('Q', data.length)?.forEach((net, at) => {
    const value = loaded?.[at] ?? (digitAt(values, at) ? HIGH : LOW);
    const line = async ?? load;
    const bit = {
      net,
      data: data[at]!,
      clock,
      enable,
      syncReset: sync === undefined ? undefined : { line: sync, value, needsEnable: family === '$sdffce' },
      asyncLoad: line === undefined ? undefined : { line, value },
      clear: clears[at],
      preset: presets[at],
    };
    addStorageBit(cell.circuit, bit, cell.span);
  });
}
