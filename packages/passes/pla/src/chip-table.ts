/** What a chip computes, as a table: outputs that it reads back are substituted, and registers become columns. */
import { type Chip, columnsOf, Cover, fullySpecified, powerUpLevel, type Table } from '@decksmith/logic';
import { copyInto, outputSum, shareProducts, substitute, type Sum, SumMinimizer } from '@decksmith/minimize';
import { fail, type Span } from '@decksmith/source';

const MOST_TERMS = 4096;

/** An 82S100's pins have the names of its data sheet. A GAL's are `I`, `O` or `Q` for a register, and the pin's number. */
export function pinName({ device, mode, cells }: Chip, pin: number): string {
  const cell = cells.find((other) => other.pin === pin);
  if (!device.sharedTerms) return `${cell ? (cell.registered ? 'Q' : 'O') : 'I'}${pin}`;
  return cell ? `F${mode.cells.findIndex((other) => other.pin === pin)}` : `I${mode.inputs.indexOf(pin)}`;
}

/** Also gives the pin of each input and of each output. */
export function tableOfChip(chip: Chip, name: string, span: Span): { table: Table; pins: Map<string, number> } {
  const { device, mode, cells, sums, enables, controls } = chip;
  const refuse = (fault: string): never =>
    fail('unsupported', span, `${fault}, which plain logic with one clock cannot express`, {
      hint: 'translate lists its equations, and convert writes them for CUPL',
    });
  if (cells.length === 0) fail('no-system', span, 'the part drives no pin');
  if (controls.size > 0 && cells.some(({ registered }) => registered))
    refuse('the part resets or presets its registers');
  cells.forEach(({ pin }, cell) => columnsOf(enables, cell).length > 0 && refuse(`pin ${pin} is a three-state output`));

  const minimizer = new SumMinimizer();
  const pins = Array.from({ length: device.pins }, (_, input) => input + 1);
  const flat = new Map<number, Sum | undefined>();
  const flatSum = (cell: number): Sum => {
    if (flat.has(cell)) return flat.get(cell) ?? refuse(`pin ${cells[cell]!.pin} depends on itself, as a latch does`);
    flat.set(cell, undefined);
    let sum = outputSum(sums, cell, pins);
    for (const pin of sum.support) {
      const other = cells.findIndex((candidate) => candidate.pin === pin && !candidate.registered);
      if (other < 0 || !sum.support.includes(pin)) continue;
      const form = (phase: number): Sum | undefined =>
        cells[other]!.inverted === (phase === 1) ? flatSum(other) : minimizer.complemented(flatSum(other), MOST_TERMS);
      sum = minimizer.minimized(
        substitute(sum, pin, form, MOST_TERMS) ??
          fail('limit', span, `pin ${cells[cell]!.pin} takes more than ${MOST_TERMS} terms in two levels`),
      );
    }
    return flat.set(cell, sum).get(cell)!;
  };
  const own = cells.map((_, cell) => flatSum(cell));

  const isRegister = (pin: number): boolean => cells.some((cell) => cell.pin === pin && cell.registered);
  const inputs = device.sharedTerms
    ? mode.inputs
    : pins.filter((pin) => isRegister(pin) || own.some(({ support }) => support.includes(pin)));
  const on = new Cover(inputs.length, cells.length);
  own.forEach((sum, cell) => copyInto(on, inputs, sum, cell));
  const table: Table = {
    name,
    span,
    inputs: inputs.map((pin) => pinName(chip, pin)),
    outputs: cells.map(({ pin, registered }) => pinName(chip, pin) + (registered ? '_next' : '')),
    named: { inputs: true, outputs: true },
    logic: fullySpecified(shareProducts(on)),
    inverted: cells.map(({ inverted }) => inverted),
    registers: cells.flatMap((cell, output) =>
      cell.registered
        ? [
            {
              input: inputs.indexOf(cell.pin),
              output,
              initial: powerUpLevel(device, cell),
              isPort: enables.cubesOf(output).length > 0,
            },
          ]
        : [],
    ),
  };
  return { table, pins: new Map([...inputs, ...cells.map(({ pin }) => pin)].map((pin) => [pinName(chip, pin), pin])) };
}
