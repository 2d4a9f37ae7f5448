import {
  drawArrays,
  type Drawing,
  type DrawOptions,
  drawPinouts,
  drawSchematic,
  drawWaves,
  drawStates,
  drawStateTable,
} from '@decksmith/format-drawing';
import { viewOf } from '@decksmith/format-netlist';
import type { PlaProgram } from '@decksmith/logic';
import type { DrawnView } from '../types.ts';
import type { Findings, Machines, Made } from './findings.ts';

export function stateDrawings(machines: Machines, options: DrawOptions): Drawing[] {
  return 'design' in machines ? drawStates(machines.design, options) : drawStateTable(machines, options);
}

/** Each array's pinout, if it has one, follows its dots. */
export function arrayDrawings(program: PlaProgram, options: DrawOptions): Drawing[] {
  const pinouts = drawPinouts(program, options);
  return drawArrays(program, options).flatMap((dots, at) => [dots, ...pinouts.slice(at, at + 1)]);
}

/** All the drawings of a view, with no links. */
export function drawingsOf(findings: Findings, view: DrawnView, sheetSize?: number): Made<Drawing[]> {
  const drawn = <Result>(made: Made<Result>, draw: (result: Result) => Drawing[]): Made<Drawing[]> =>
    'result' in made ? { result: draw(made.result) } : made;
  switch (view) {
    case 'states':
      return drawn(findings.states, (machines) => stateDrawings(machines, {}));
    case 'schematic':
      return drawn(findings.synthesis, ({ netlist }) => drawSchematic(viewOf(netlist), { sheetSize }));
    case 'arrays':
      return drawn(findings.arrays, ({ program }) => arrayDrawings(program, {}));
    case 'waves':
      return drawn(findings.waves, (waves) =>
        waves.map(({ title, columns, rows, radix, remarks }, at) => {
          const { name, svg } = drawWaves(columns, rows, { title, radix, notes: remarks });
          return { title, name: at ? `${name}-${at + 1}` : name, svg };
        }),
      );
  }
}
