import type { Cell, FlipFlopCell, Library } from '@decksmith/logic';
import {
  type Diagnostic,
  DiagnosticError,
  type DiagnosticList,
  fail,
  printable,
  type SourceFile,
} from '@decksmith/source';
import { CELL_NAME, isName, PIN_NAME } from '../words.ts';
import { ArcReader, type Arcs } from './arcs.ts';
import { type Behaviour, behaviourOf } from './behaviour.ts';
import { Fit } from './fit.ts';
import { type Group, groupsOf, readLibraryGroups, valueSpan } from './groups.ts';
import { type Pins, plainPins } from './pins.ts';
import { unitOfTime } from './units.ts';
import { flag, number, refuse, wordsOf } from './values.ts';

/** A cell before its times are fitted, which takes the whole library. */
interface Draft {
  readonly name: string;
  readonly area: number | undefined;
  readonly dontUse: boolean;
  readonly behaviour: Behaviour;
  /** From each input of a gate, or from the clock of a flip-flop. */
  readonly paths: readonly Arcs[];
  readonly setups: readonly Arcs[];
}

/**
 * Reads the gates and the rising-edge flip-flops of a Liberty file. Cells of other kinds are passed over.
 * @param warnings Is told of each cell that is left out for a fault of its own.
 */
export function readLiberty(file: SourceFile, warnings?: DiagnosticList): Library {
  const libraries = readLibraryGroups(file);
  const { unit, scale } = unitOfTime(libraries);
  const { drafts, faults } = draftCells(libraries);
  if (faults.length && !drafts.length) throw new DiagnosticError(faults.slice(0, 1));
  for (const { span, message, hint } of faults)
    warnings?.warn('ignored-cell', span, `a cell is left out: ${message}`, { hint });

  const fit = new Fit(
    drafts.flatMap(({ paths }) => paths),
    scale,
  );
  // Liberty's default area is 0. But if that goes for every cell, mapping has nothing to choose by.
  const defaultArea = drafts.some(({ area }) => area !== undefined) ? 0 : 1;
  const cells: Cell[] = [];
  const flipFlops: FlipFlopCell[] = [];
  for (const { name, area = defaultArea, dontUse, behaviour, paths, setups } of drafts) {
    // Quotes are no part of a name in Liberty, so a tool that has read the library expects none in BLIF.
    const head = { name, spelling: name, area, ...(dontUse && { dontUse }) };
    if ('formula' in behaviour) cells.push({ ...head, ...behaviour, timing: paths.map((arcs) => fit.path(arcs)) });
    else {
      const timing = setups.map((arcs) => fit.setup(arcs));
      flipFlops.push({ ...head, ...behaviour, timing, clockTiming: fit.path(paths[0]!) });
    }
  }
  const [first] = libraries;
  const name = printable(wordsOf(first).join(' '));
  return { name, cells, flipFlops, timeUnit: fit.typical && unit, span: first!.span };
}

function draftCells(libraries: readonly Group[]): { drafts: Draft[]; faults: Diagnostic[] } {
  const drafts = new Map<string, Draft>();
  const faults: Diagnostic[] = [];
  for (const library of libraries) {
    const reader = new ArcReader(library);
    for (const cell of groupsOf(library, 'cell')) {
      const pins = plainPins(cell);
      if (!pins) continue;
      const name = wordsOf(cell).join(' ');
      let behaviour: Behaviour | undefined;
      try {
        behaviour = behaviourOf(cell, pins);
        if (behaviour) checkNames(name, cell, pins, drafts);
      } catch (error) {
        if (!(error instanceof DiagnosticError)) throw error;
        faults.push(...error.diagnostics);
        continue;
      }
      if (!behaviour) continue;
      const area = number(cell, 'area');
      if (area !== undefined && area < 0) refuse(cell, 'area', 'an area of 0 or more');
      drafts.set(name, { name, area, dontUse: flag(cell, 'dont_use'), behaviour, ...arcsOf(behaviour, pins, reader) });
    }
  }
  return { drafts: [...drafts.values()], faults };
}

function checkNames(name: string, cell: Group, pins: Pins, earlier: ReadonlyMap<string, Draft>): void {
  const span = valueSpan(cell);
  if (earlier.has(name)) fail('duplicate-name', span, `${name} is defined twice`, { hint: 'remove one of the two' });
  if (!isName(CELL_NAME, name) || [...pins.inputs, ...pins.outputs].some((pin) => !isName(PIN_NAME, pin.name))) {
    fail('unsupported', span, "a netlist cannot hold this cell's name or that of one of its pins", {
      hint: 'use ASCII letters, digits and _',
    });
  }
}

function arcsOf(behaviour: Behaviour, { inputs, outputs }: Pins, reader: ArcReader): Pick<Draft, 'paths' | 'setups'> {
  const starts = 'clock' in behaviour ? inputs.filter(({ name }) => name === behaviour.clock) : inputs;
  return {
    paths: starts.map((pin) => reader.paths(pin, outputs)),
    setups: inputs.filter((pin) => !starts.includes(pin)).map((pin) => reader.setups(pin)),
  };
}
