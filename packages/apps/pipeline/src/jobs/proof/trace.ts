/** A scenario as the files and options that repeat it. */
import { VcdWriter } from '@decksmith/format-trace';
import {
  asRefs,
  facilityOf,
  bitName,
  type Design,
  type Expr,
  labelOf,
  type Setting,
  type Symbols,
  symbolsOf,
  symbolText,
  wholeOf,
} from '@decksmith/ir';
import { replay, type Scenario } from '@decksmith/proof';
import { csvText } from '@decksmith/source';

export interface Played {
  readonly design: Design;
  readonly scenario: Scenario;
}

export interface Evidence {
  /** The inputs, and a row of their values for each cycle. */
  readonly columns: readonly string[];
  readonly rows: Scenario['stimulus']['rows'];
  /** For each column whose values have names. */
  readonly symbols: readonly (Symbols | undefined)[];
  /** For each design: what `--set` must give. */
  readonly settings: readonly (readonly (readonly [string, bigint])[])[];
  vcd(): string;
}

/** @param lead The design whose inputs name the columns. */
export function evidenceOf(parts: readonly Played[], lead = 0): Evidence {
  const { design, scenario } = parts[lead]!;
  return {
    columns: scenario.stimulus.targets.flatMap((target) =>
      namedParts(design, { target, value: 0n }).map(([name]) => name),
    ),
    rows: scenario.stimulus.rows,
    symbols: scenario.stimulus.targets.map((target) => symbolsOf(design, target)),
    settings: parts.map((part) => part.scenario.start.flatMap((setting) => namedParts(part.design, setting))),
    vcd: () => waveformOf(parts),
  };
}

export const cellsOf = ({ rows, symbols }: Evidence): string[][] =>
  rows.map((row) => row.map((value, column) => symbolText(value, symbols[column])));

/** A design with no inputs gets a column for its clock, which `sim` ignores, so that the rows count the cycles. */
export function stimulusOf(evidence: Evidence): string {
  const { columns, rows } = evidence;
  const lines = columns.length > 0 ? [columns.map(csvText), ...cellsOf(evidence)] : [['clk'], ...rows.map(() => [1])];
  return lines.map((cells) => `${cells.join()}\n`).join('');
}

/** Whole facilities and memory words keep their names, and anything else comes bit by bit. */
function namedParts(design: Design, { target, value }: Setting): [string, bigint][] {
  if (target.op === 'read' && target.address.op === 'const') {
    const { name, first = 0 } = facilityOf(design, target.memory, 'memory');
    return [[`${name}[${target.address.value + BigInt(first)}]`, value]];
  }
  if (target.op === 'ref' && target.width === design.facilities[target.facility]!.width)
    return [[labelOf(design.facilities[target.facility]!), value]];
  const bits = asRefs(target)!.flatMap(({ facility, low, width }) =>
    Array.from({ length: width }, (_, at) => bitName(design.facilities[facility]!, low + width - 1 - at)),
  );
  return bits.map((name, at) => [name, (value >> BigInt(bits.length - 1 - at)) & 1n]);
}

function waveformOf(parts: readonly Played[]): string {
  const shown = parts.map(({ design }, part) =>
    design.facilities.flatMap((facility, id) => {
      if (facility.kind === 'memory' || (facility.kind === 'terminal' && facility.generated)) return [];
      const scope = parts.length > 1 ? ['first', 'second'][part] : undefined;
      return {
        label: facility.name,
        width: facility.width,
        shape: facility.shape,
        symbols: facility.symbols,
        scope,
        value: wholeOf(design, id) as Expr,
      };
    }),
  );
  const runs = parts.map(({ design, scenario }, part) =>
    Array.from(replay(design, scenario), (simulator) => shown[part]!.map(({ value }) => simulator.get(value))),
  );
  const vcd = new VcdWriter(parts[0]!.design.name, [...shown.flat(), { label: 'clk', width: 1 }]);
  const cycles = runs[0]!.map((_, cycle) =>
    vcd.cycle(
      cycle,
      runs.flatMap((run) => run[cycle]!),
    ),
  );
  return `${vcd.header()}${cycles.join('')}#${2 * cycles.length}\n`;
}
