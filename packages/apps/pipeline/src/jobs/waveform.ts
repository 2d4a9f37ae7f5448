import { VcdWriter } from '@decksmith/format-trace';
import { type Column, type Design, type Probe, wholeOf } from '@decksmith/ir';
import type { Watcher } from '@decksmith/sim';

/**
 * Writes the watched values, or else every facility, as a value change dump.
 * @param byCycle Times are cycles, and there is a clock.
 */
export function waveform(
  design: Design,
  watched: readonly Probe[] | undefined,
  write: (text: string) => void,
  byCycle: boolean,
): Watcher {
  const everything = design.facilities.flatMap(({ kind, name, shape, symbols }, id) =>
    kind === 'memory' ? [] : [{ label: name, shape, symbols, value: wholeOf(design, id) }],
  );
  const probes = watched ?? everything;
  const columns = probes.map((probe): Column => ({ ...probe, width: probe.value.width }));
  const vcd = new VcdWriter(design.name, byCycle ? [...columns, { label: 'clk', width: 1 }] : columns);
  write(vcd.header());
  return {
    values: probes.map(({ value }) => value),
    instant: (time, values) => write(byCycle ? vcd.cycle(time, values) : vcd.sample(time, values)),
    cycles: (first, rows) => write(vcd.cycles(first, rows)),
  };
}
