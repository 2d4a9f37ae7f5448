/** Results as plain data: what the library returns, and what the command prints with `--json`. */
import type { Timing } from '@decksmith/cells';
import { bitName } from '@decksmith/ir';
import {
  areaOf,
  cellsOf,
  depthsOf,
  type FlipFlop,
  type Flop,
  type Netlist,
  type Port,
  type Signal,
  signalsOf,
} from '@decksmith/logic';
import { placeOf } from '@decksmith/source';
import type { Checked } from './jobs/check.ts';
import type { Trail } from './jobs/passes/check-steps.ts';
import type { PassRun } from './jobs/passes/run.ts';
import type { PlaJob } from './jobs/pla/job.ts';
import type { Optimization } from './jobs/synth/optimize.ts';
import type { Synthesis } from './jobs/synth/synthesize.ts';
import type {
  CheckSummary,
  CriticalPath,
  ModuleSummary,
  NetlistSummary,
  OptimizeSummary,
  PlaSummary,
  RunSummary,
  StepSummary,
} from './types.ts';

function checkSummary(checked: Checked): CheckSummary {
  if (!('coverage' in checked)) return { check: checked.verdict };
  const { missed, ...tallies } = checked.coverage;
  return {
    check: checked.verdict,
    coverage: {
      cycles: checked.cycles,
      patterns: checked.patterns,
      ...tallies,
      missed: [...new Set(missed.map(placeOf))],
    },
    ...(checked.processes && { processes: { program: checked.processes.program, acts: checked.processes.acts } }),
  };
}

function stepSummaries({ steps, verdicts }: Trail): StepSummary[] {
  return steps.map(({ pass, before, after, stats }, at) => ({
    name: pass.name,
    from: before.form,
    to: after.form,
    stats,
    ...(verdicts && { check: verdicts[at]! }),
  }));
}

export function runSummary({ circuit, trail, checked }: PassRun): RunSummary {
  return { form: circuit.form, passes: stepSummaries(trail), check: checked.verdict };
}

export function optimizeSummary({ result, before, after, trail, checked }: Optimization): OptimizeSummary {
  return {
    ...after,
    andsBefore: before.ands,
    levelsBefore: before.levels,
    flipFlops: result.shell.flops.length,
    ...(trail && { passes: stepSummaries(trail) }),
    ...checkSummary(checked),
  };
}

export function netlistSummary({ netlist, flat, timing, trail, checked }: Synthesis): NetlistSummary {
  const { flipFlops, library } = flat;
  const instances = cellsOf(flat);
  return {
    area: areaOf(instances),
    cells: instances.length,
    flipFlops: flipFlops.length,
    flipFlopArea: areaOf(flipFlops),
    delay: rounded(timing.delay),
    ...(library.timeUnit && { timeUnit: library.timeUnit }),
    criticalPath: criticalPathOf(flat, timing),
    ...(netlist !== flat && { modules: modulesOf(netlist) }),
    ...(trail && { passes: stepSummaries(trail) }),
    ...checkSummary(checked),
  };
}

const rounded = (time: number): number => Number(time.toPrecision(6));

function criticalPathOf(netlist: Netlist, { path, arrivals }: Timing): CriticalPath {
  const { shell, flipFlops, labels } = netlist;
  const portOf = (net: Signal | undefined, ports: readonly Port[]): string | undefined =>
    ports.filter(({ bits }) => bits.includes(net!)).map((port) => bitName(port, port.bits.indexOf(net!)))[0];
  const flopOf = (isIt: (flipFlop: FlipFlop, flop: Flop) => boolean): string | undefined =>
    shell.flops
      .filter((flop, at) => isIt(flipFlops[at]!, flop))
      .map(({ register, offset }) => bitName(register, offset))[0];
  const memoryOf = (net: Signal | undefined, side: 'sources' | 'sinks'): string | undefined =>
    shell.memories.find((memory) =>
      signalsOf({ ...shell, inputs: [], outputs: [], flops: [], reset: undefined, memories: [memory] })[side].includes(
        net!,
      ),
    )?.name;
  const [first, last] = [path[0], path.at(-1)];
  const cells = new Map(cellsOf(netlist).map(({ output, cell }) => [output, cell.name]));
  const reset = shell.reset && first === shell.reset.signal ? (shell.reset.name ?? 'rst') : undefined;
  return {
    from:
      portOf(first, shell.inputs) ??
      flopOf(({ inverted }, { output }) => output === first || inverted === first) ??
      memoryOf(first, 'sources') ??
      reset ??
      'a constant',
    to:
      flopOf(({ inputs }) => inputs.includes(last!)) ??
      portOf(last, shell.outputs) ??
      memoryOf(last, 'sinks') ??
      'nothing',
    steps: path
      .slice(1)
      .filter((net) => cells.has(net))
      .map((net) => {
        const label = labels.get(net);
        return {
          cell: cells.get(net)!,
          arrival: rounded(arrivals[net]!),
          ...(label && { signal: bitName(label.terminal, label.offset) }),
        };
      }),
  };
}

/** The top comes first. */
function modulesOf(top: Netlist): ModuleSummary[] {
  const uses = new Map<Netlist, number>();
  for (const stack = [top]; stack.length > 0;) {
    const module = stack.pop()!;
    uses.set(module, (uses.get(module) ?? 0) + 1);
    for (const box of module.boxes.toReversed()) if (box.module) stack.push(box.module);
  }
  return [...uses].map(([module, count]) => ({
    name: module.shell.name,
    uses: count,
    cells: cellsOf(module).length,
    area: areaOf(module.instances),
  }));
}

export function plaSummary({ arrays, program, shell, checked, pairOrder, leftOut, states }: PlaJob): PlaSummary {
  const depths = depthsOf(program);
  const splits = [...new Set(signalsOf(program.shell).sinks)]
    .map((wire) => ({ signal: program.wires[wire]!, depth: depths.get(wire) ?? 0 }))
    .filter(({ depth }) => depth > 1)
    .sort((a, b) => b.depth - a.depth);
  return {
    arrays,
    flipFlops: shell.flops.length,
    depth: splits[0]?.depth ?? Math.min(1, arrays.length),
    splits,
    ...(program.device && { device: program.device.name }),
    ...(pairOrder && { pairOrder }),
    ...(leftOut && { leftOut }),
    ...(states && { states }),
    ...checkSummary(checked),
  };
}
