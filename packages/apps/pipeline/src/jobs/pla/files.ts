/** A program's files, and the program as its fuse files describe it. */
import {
  chipSheet,
  PAIR_ORDERS,
  type PairOrder,
  readChip,
  writeArray,
  writeChip,
  writeCupl,
  writePinout,
  writeProgramTable,
  writeWiring,
} from '@decksmith/format-pla';
import {
  chipOf,
  type Device,
  MalformedError,
  type Network,
  type PlaProgram,
  programAsNetwork,
  wiresByPin,
  withChips,
} from '@decksmith/logic';
import { DiagnosticError, SourceFile } from '@decksmith/source';
import type { ArraySummary } from '../../types.ts';

export interface Written {
  /** The text of each file, by name. */
  readonly files: Map<string, string>;
  readonly arrays: readonly ArraySummary[];
  /** For an 82S100. */
  readonly pairOrder: PairOrder | undefined;
  /** The flip-flops within devices that do not power up at their starting values. */
  readonly strayFlops: readonly number[];
  /** The logic that the fuse files and the wiring make, or without a device that of the arrays. */
  asNetwork(): Network;
}

/** @param keepsStart Whether a register that powers up at another value is a fault. */
export function writeProgram(program: PlaProgram, order: PairOrder = 'true-first', keepsStart = true): Written {
  const { device, shell, wires } = program;
  const pairOrder = device?.fuses.hasPairOrders ? order : undefined;
  const files = new Map<string, string>();
  const chips = device ? program.arrays.map((array) => chipOf(device, array)) : [];
  const arrays = program.arrays.map((array, index): ArraySummary => {
    const stem = `array${index + 1}`;
    const counts = {
      file: `${stem}.pla`,
      inputs: array.inputs.length,
      terms: array.cover.size,
      outputs: array.outputs.length,
    };
    files.set(counts.file, writeArray(program, array));
    const chip = chips[index];
    if (!chip) return counts;
    const title = `${shell.name}, array ${index + 1} of ${chips.length}`;
    const onPins = wiresByPin(array);
    const remarks = [
      title,
      ...(pairOrder ? [`${stem}.jed is in the pair order ${pairOrder}, ${PAIR_ORDERS[pairOrder]}`] : []),
    ];
    files.set(`${stem}.jed`, writeChip(chip, title, order));
    files.set(`${stem}.pld`, writeCupl(chipSheet(stem, chip, (pin) => wires[onPins.get(pin)!]!, remarks)));
    return {
      ...counts,
      jedec: `${stem}.jed`,
      cupl: `${stem}.pld`,
      registers: chip.cells.filter(({ registered }) => registered).length,
    };
  });
  files.set('program.txt', writeProgramTable(program)).set('wiring.csv', writeWiring(program));
  if (!device) return { files, arrays, pairOrder, strayFlops: [], asNetwork: () => programAsNetwork(program) };

  files.set('pinout.csv', writePinout(program));
  const asNetwork = (): Network => {
    const burned = withChips(
      program,
      arrays.map(({ jedec }) => chipIn(new SourceFile(jedec!, files.get(jedec!)!), order, device)),
    );
    if (keepsStart && burned.strayFlops.length > 0) throw new MalformedError('a register powers up at the wrong value');
    return programAsNetwork(burned.program);
  };
  return { files, arrays, pairOrder, strayFlops: withChips(program, chips).strayFlops, asNetwork };
}

function chipIn(file: SourceFile, order: PairOrder, device: Device): ReturnType<typeof readChip>['chip'] {
  try {
    const { chip, diagnostics } = readChip(file, order, [device]);
    if (diagnostics.length > 0)
      throw new DiagnosticError(diagnostics.map((diagnostic) => ({ ...diagnostic, severity: 'error' })));
    return chip;
  } catch (error) {
    throw error instanceof DiagnosticError ? new MalformedError(`in ${file.name}, ${error.message}`) : error;
  }
}
