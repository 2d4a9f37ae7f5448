import { HIGH, LOW } from './aig.ts';
import { type Cover, ONE, ZERO } from './cover.ts';
import { type Definition, type Network, networkOf, type Shell, type Signal } from './network.ts';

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
}

/** Arrays and their wiring. Wires 0 and 1 are the constants. */
export interface PlaProgram {
  readonly shell: Shell;
  readonly limits: PlaLimits;
  readonly arrays: readonly PlaArray[];
  /** The name of each wire. */
  readonly wires: readonly string[];
}

export function programAsNetwork({ shell, arrays }: PlaProgram): Network {
  const definitions = [LOW, HIGH].map((value): [Signal, Definition] => [value, { inputs: [], build: () => value }]);
  for (const { inputs, outputs, cover } of arrays) {
    outputs.forEach((wire, output) => {
      const terms = cover.indices().filter((cube) => cover.hasOutput(cube, output));
      const columns = inputs
        .map((_, column) => column)
        .filter((column) => terms.some((cube) => cover.isBound(cube, column)));
      const build: Definition['build'] = (aig, literals) => {
        const factor = (cube: number, column: number, at: number): number => {
          const value = cover.input(cube, column);
          return value === ONE ? literals[at]! : value === ZERO ? literals[at]! ^ 1 : HIGH;
        };
        return aig.all(
          'or',
          terms.map((cube) =>
            aig.all(
              'and',
              columns.map((column, at) => factor(cube, column, at)),
            ),
          ),
        );
      };
      definitions.push([wire, { inputs: columns.map((column) => inputs[column]!), build }]);
    });
  }
  return networkOf(shell, definitions);
}
