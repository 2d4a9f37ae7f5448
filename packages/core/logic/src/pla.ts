import { HIGH, LOW } from './aig.ts';
import type { Cover } from './cover.ts';
import type { Device, Mode } from './devices.ts';
import { type Definition, type Network, networkOf, type Shell, type Signal } from './network.ts';
import { sumsOf } from './table.ts';

export interface PlaLimits {
  readonly inputs: number;
  readonly terms: number;
  readonly outputs: number;
}

/** An AND plane and an OR plane. An output may be an input of the same array, but of no term that it is made of. */
export interface PlaArray {
  readonly inputs: readonly Signal[];
  readonly outputs: readonly Signal[];
  readonly cover: Cover;
  /** The outputs that are the complement of their sums. */
  readonly inverted: readonly boolean[];
  /**
   * For an output that is a register, its place in the shell's `flops`. The wire is that flip-flop's `output`, or else
   * carries its complement.
   */
  readonly flops: readonly (number | undefined)[];
  /** Where a device has each column. An input that is read back within the part has its output's pin. */
  readonly pins?: { readonly mode: Mode; readonly inputs: readonly number[]; readonly outputs: readonly number[] };
}

/** Arrays and their wiring. Wires 0 and 1 are the constants. */
export interface PlaProgram {
  readonly shell: Shell;
  readonly limits: PlaLimits;
  readonly device?: Device | undefined;
  readonly arrays: readonly PlaArray[];
  /** The name of each wire. */
  readonly wires: readonly string[];
}

/** The input columns that one output's terms bind. */
export function columnsOf(cover: Cover, output: number): number[] {
  return [...new Set(cover.cubesOf(output).flatMap((cube) => cover.boundInputs(cube)))];
}

export function programAsNetwork({ shell, arrays }: PlaProgram): Network {
  const definitions = [LOW, HIGH].map((value): [Signal, Definition] => [value, { inputs: [], build: () => value }]);
  for (const { inputs, outputs, cover, inverted, flops } of arrays) {
    outputs.forEach((wire, output) => {
      const flop = flops[output] === undefined ? undefined : shell.flops[flops[output]]!;
      const isOpposite = flop !== undefined && flop.output !== wire;
      const columns = columnsOf(cover, output);
      const build: Definition['build'] = (aig, given) => {
        const literals: number[] = [];
        columns.forEach((column, at) => (literals[column] = given[at]!));
        return sumsOf(aig, cover, literals, [output])[0]! ^ +inverted[output]! ^ +isOpposite;
      };
      definitions.push([flop ? flop.next : wire, { inputs: columns.map((column) => inputs[column]!), build }]);
      if (isOpposite) definitions.push([wire, { inputs: [flop.output], build: (_, [literal]) => literal! ^ 1 }]);
    });
  }
  return networkOf(shell, definitions);
}

/** For each wire that an array drives, the most arrays that a change passes through to reach it or its register. */
export function depthsOf({ arrays, shell }: PlaProgram): Map<Signal, number> {
  const needs = new Map<Signal, Signal[]>();
  for (const { inputs, outputs, cover, flops } of arrays) {
    outputs.forEach((wire, output) => {
      const end = flops[output] === undefined ? wire : shell.flops[flops[output]]!.next;
      needs.set(
        end,
        columnsOf(cover, output).map((column) => inputs[column]!),
      );
    });
  }
  const depths = new Map<Signal, number>();
  const entered = new Set<Signal>();
  for (const path = [...needs.keys()].reverse(); path.length > 0;) {
    const wire = path.at(-1)!;
    const open = needs.get(wire)!.filter((input) => needs.has(input) && !entered.has(input));
    entered.add(wire);
    if (open.length > 0) path.push(open[0]!);
    else
      depths.set(path.pop()!, 1 + needs.get(wire)!.reduce((most, input) => Math.max(most, depths.get(input) ?? 0), 0));
  }
  return depths;
}
