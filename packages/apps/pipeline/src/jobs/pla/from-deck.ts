import { bitBlast } from '@decksmith/bitblast';
import { listLeftOut } from '@decksmith/format-equations';
import type { Design, Equations, Ref } from '@decksmith/ir';
import { type Network, plugIn } from '@decksmith/logic';
import { withoutFlops } from '@decksmith/optimize';
import { divideAtControl, partitionIntoArrays } from '@decksmith/pla';
import type { Span } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { checkResult } from '../check.ts';
import { hardwareOf, judgeOf } from '../hardware.ts';
import type { Loaded } from '../load.ts';
import { proveStages } from '../proof/results.ts';
import { writeProgram } from './files.ts';
import type { PlaJob } from './job.ts';
import { partitionOptions, type PlaJobOptions } from './options.ts';

/** The logic for the arrays, and how it becomes the whole machine. */
interface Scope {
  readonly network: Network;
  readonly equations: Equations;
  readonly leftOut?: string[];
  readonly derivedInputs?: ReadonlySet<string>;
  complete(network: Network): Network;
}

export function plaFromDeck(loaded: Loaded, options: PlaJobOptions = {}): PlaJob {
  const settings = partitionOptions(options);
  const design = hardwareOf(loaded);
  const equations = translate(design).output;
  const { output: whole, stats } = bitBlast(equations, { reset: options.reset ?? 'none', memory: options.memory });
  const scope: Scope =
    options.scope === 'control'
      ? controlOf({ ...loaded, design }, equations, whole, options)
      : { network: whole, equations, complete: (network) => network };
  const { network, leftOut, derivedInputs } = scope;

  const { output: program } = partitionIntoArrays(network, {
    ...settings,
    derivedInputs,
    spanOf: (name) => spanOf(name, design, scope.equations),
  });
  const written = writeProgram(program, options.pairOrder, settings.keepsStart);
  const checked = checkResult(
    design,
    'PLA program',
    () => scope.complete(written.asNetwork()),
    (result) => [{ origin: scope.complete(network), result }],
    { ...options, ...judgeOf(loaded) },
    (result) => {
      // What feeds the arrays of a control part is an output too.
      const outputs = result.shell.outputs.filter(({ name }) => design.outputs.some((output) => output.name === name));
      const network = { ...result, shell: { ...result.shell, outputs } };
      return proveStages(whole, [{ network }], design.blocks[0]!.span, 'PLA program', options.effort);
    },
  );
  if (leftOut) written.files.set('left-out.txt', `${leftOut.join('\n')}\n`);
  return {
    ...written,
    program,
    shell: whole.shell,
    ...stats,
    checked,
    diagnostics: [...settings.diagnostics, ...checked.diagnostics],
    leftOut,
  };
}

function controlOf(
  { design, notation = '1978' }: Loaded,
  equations: Equations,
  { shell }: Network,
  { reset = 'none', memory }: PlaJobOptions,
): Scope {
  const bits = new Set(shell.flops.map(({ facility, offset }) => `${facility} ${offset}`));
  const isNeeded = ({ facility, low, width }: Ref): boolean =>
    Array.from({ length: width }).some((_, at) => bits.has(`${facility} ${low + at}`));
  const { arrays, outside } = divideAtControl(equations, design, isNeeded);
  const blasted = bitBlast(outside, { reset, memory }).output;
  // The arrays are fed whole registers, even where some bits are not needed and have lost their transfers.
  const idle = blasted.shell.flops.filter(({ facility, offset }) => !bits.has(`${facility} ${offset}`));
  const rest = withoutFlops(blasted, new Map(idle.map((flop) => [flop, { source: undefined, flip: 0 }])));
  return {
    network: bitBlast(arrays, { reset: 'none' }).output,
    equations: arrays,
    leftOut: listLeftOut(outside, notation),
    derivedInputs: new Set(outside.terminals.map(({ target }) => outside.facilities[target.facility]!.name)),
    complete: (network) => plugIn(rest, network),
  };
}

/** A wire is named after its facility. */
function spanOf(wire: string, { blocks }: Design, { facilities }: Equations): Span {
  const stems = [wire.replace(/\[.*/, ''), wire.replace(/_(?:next|n)(?:_\d+)?(?:\[.*)?$/, '')];
  return facilities.find(({ name }) => stems.includes(name))?.span ?? blocks[0]!.span;
}
