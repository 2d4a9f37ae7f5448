import {
  type Cell,
  type FlipFlopCell,
  foldFormula,
  type Formula,
  JOINT,
  type Library,
  type PinTiming,
} from '@decksmith/logic';
import { plural, SourceFile, type Span } from '@decksmith/source';
import { about, type Codec, flag, optional, real, savedAs, text, textLike } from '../codec/codec.ts';
import { type Fields, list, record, variant } from '../codec/composite.ts';
import { Table } from '../codec/table.ts';
import type { Walk } from '../codec/walk.ts';
import type { Kit } from '../kit.ts';
import { requireSpan } from '../sources.ts';
import { mark } from '../words/facilities.ts';

/** The types of cells and flip-flops that a netlist has, whether or not they are its library's. */
export class CellTypes {
  readonly cells = new Table<Cell>({ noun: 'cell', partsOf: () => [], mostDepth: 1 });
  readonly flipFlops = new Table<FlipFlopCell>({ noun: 'flip-flop cell', partsOf: () => [], mostDepth: 1 });
  readonly libraries = new Table<Library>({ noun: 'library', partsOf: () => [], mostDepth: 1 });

  constructor(private readonly kit: Kit) {}

  fields(): Record<'cells' | 'flipFlopCells' | 'libraries', Codec<undefined>> {
    const { kit } = this;
    const formula = formulaOf(kit);
    const pin = kit.define('PinName', 'The name of a pin of a cell.', () =>
      textLike(/^[\w$][\w$.[\]<>]*$/, 'letters, digits and any of _ $ . [ ] < >'),
    );
    const timing = kit.define(
      'PinTiming',
      'A path takes "delay" + "slope" times the sum of the loads that it drives.',
      () => record<PinTiming>({ load: real(), delay: real(), slope: real() }),
    );
    const common: Fields<Omit<Cell, 'formula'>> = {
      name: textLike(/^[!$-[\]-~]+$/, 'printable ASCII with no space, double quote, # or backslash'),
      spelling: about('The name as the library writes it, with any quotes.', text()),
      area: real(0),
      inputs: list(pin),
      output: pin,
      timing: about('For each input.', list(timing)),
      dontUse: mark('Mapping never places it.'),
      isJoint: mark('It is no cell, and only makes two ports one net.'),
    };
    const cell = kit.define('Cell', 'A combinational cell with one output.', () =>
      record<Cell>({ ...common, formula }),
    );
    const flipFlop = kit.define(
      'FlipFlopCell',
      'It acts on the rising edge. In its formulas, the pin after the last input is the state.',
      () =>
        record<FlipFlopCell>({
          ...common,
          clock: pin,
          clockTiming: timing,
          inverted: about('The pin with the complement of the state.', optional(pin)),
          next: formula,
          clear: about('When the state is at once 0.', optional(formula)),
          preset: about('When the state is at once 1.', optional(formula)),
          generic: mark('It is no real cell, so a parameter gives its starting value.'),
        }),
    );
    const library = kit.define('Library', 'The cells that mapping may use. Its file travels by name only.', () =>
      record<Library>({
        name: text(),
        areaUnit: optional(kit.line),
        timeUnit: optional(kit.line),
        span: savedAs(kit.span, withoutText, (span) => span),
        cells: about('Indices into "cells".', list(this.cells.use)),
        flipFlops: about('Indices into "flipFlopCells".', list(this.flipFlops.use)),
      }),
    );
    return {
      cells: this.cells.field(cell, checkCell),
      flipFlopCells: this.flipFlops.field(flipFlop, checkCell),
      libraries: this.libraries.field(library),
    };
  }
}

/** A Liberty file may have many megabytes, and all that is needed of it is in the cells. */
const withoutText = (span: Span, walk: Walk): Span =>
  new SourceFile(requireSpan(span, walk).file.name.replace(/^.*[\\/]/, ''), '').span(0);

function formulaOf(kit: Kit): Codec<Formula> {
  return kit.define<Formula>('Formula', "A function of a cell's pins.", (operand) => {
    const gate = ['A gate.', { operands: list(operand, 1) }] as const;
    return variant<Formula, 'op'>('op', {
      pin: ['An input, counted from 0.', { pin: kit.index }],
      const: ['A constant.', { value: flag() }],
      not: ['The complement.', { operand }],
      and: gate,
      or: gate,
      xor: gate,
    });
  });
}

function checkCell(cell: Cell | FlipFlopCell, walk: Walk): void {
  const { name, spelling, inputs, output, timing } = cell;
  if (spelling !== name && spelling !== `"${name}"`) walk.fail('expected the name, with or without quotes', 'spelling');
  if (timing.length !== inputs.length) walk.fail('expected one for each input', 'timing');
  const pins = [...inputs, output, ...('clock' in cell ? [cell.clock, ...(cell.inverted ? [cell.inverted] : [])] : [])];
  if (new Set(pins).size < pins.length) walk.fail('two pins have one name');
  const isWire = 'formula' in cell && inputs.length === 1 && cell.formula.op === 'pin';
  if (cell.isJoint && !isWire) walk.fail(`only ${JOINT.name}, which repeats its one input, is a joint`, 'isJoint');
  const formulas =
    'formula' in cell ? { formula: cell.formula } : { next: cell.next, clear: cell.clear, preset: cell.preset };
  for (const [key, formula] of Object.entries<Formula | undefined>(formulas)) {
    const last = formula ? lastPinOf(formula) : -1;
    if (last >= inputs.length + +('clock' in cell))
      walk.fail(`${name} has ${plural(inputs.length, 'input')}, and so no pin ${last}`, key);
  }
}

const lastPinOf = (formula: Formula): number =>
  foldFormula(formula, {
    pin: (pin) => pin,
    constant: () => -1,
    not: (last) => last,
    gate: (_, lasts) => lasts.reduce((a, b) => Math.max(a, b)),
  });
