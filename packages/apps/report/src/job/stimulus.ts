import { bitBlast } from '@decksmith/bitblast';
import { asRefs, definiteCount, type Facility, labelOf } from '@decksmith/ir';
import * as jobs from '@decksmith/pipeline/internal';
import { csvText, DiagnosticError, Random, SourceFile, UsageError } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { recordDesign } from '@decksmith/verify';

/** The chance that an input of a design that cannot be steered keeps its value for another cycle. */
const STEADINESS = 0.5;

/** Values for the inputs that `--set` leaves open. Undefined if there are none. */
export function seededStimulus(
  loaded: jobs.Loaded,
  hardware: jobs.Loaded,
  cycles: number,
  seed: number,
): SourceFile | undefined {
  const held = new Set(loaded.inputs.flatMap(({ target }) => asRefs(target)!.map(({ facility }) => facility)));
  const { facilities } = jobs.withPortsChosen(loaded, undefined).design;
  const inputs = facilities.filter(({ kind }, id) => kind === 'input' && !held.has(id));
  if (!inputs.length) return undefined;

  const [steered, random] = [steeredRun(hardware, cycles, seed), new Random(seed)];
  const textOf = ({ name, width, symbols }: Facility, cycle: number): string => {
    const value = steered?.[cycle]!.inputs.get(name) ?? random.bits(width + (symbols ? 16 : 0));
    return symbols ? csvText(symbols[Number(value) % definiteCount(symbols)]!) : `${value}`;
  };
  const rows = [inputs.map((input) => csvText(labelOf(input)))];
  for (let cycle = 0; cycle < cycles; cycle++) {
    const isKept = (): boolean => !steered && cycle > 0 && random.chance(STEADINESS);
    rows.push(inputs.map((input, at) => (isKept() ? rows[cycle]![at]! : textOf(input, cycle))));
  }
  return new SourceFile('seeded stimulus', `${rows.map((row) => row.join()).join('\n')}\n`);
}

/** The test bench's, which seeks each state and transfer. It takes hardware whose cycles are the source's. */
function steeredRun(loaded: jobs.Loaded, cycles: number, seed: number) {
  if (loaded.design.processes) return undefined;
  try {
    const design = jobs.hardwareOf(loaded);
    const network = bitBlast(translate(design).output, { reset: 'none' }).output;
    return recordDesign(design, network, cycles, seed, jobs.builtSourceOf(loaded));
  } catch (error) {
    if (error instanceof DiagnosticError || error instanceof UsageError) return undefined;
    throw error;
  }
}
