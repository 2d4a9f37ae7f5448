import { mapToCells, type Timing, timingOf } from '@decksmith/cells';
import type { Design } from '@decksmith/ir';
import {
  areaOf,
  type Library,
  type Netlist,
  netlistAsNetwork,
  type Network,
  type StorageFacts,
} from '@decksmith/logic';
import { flattenModules, linkModules, splitModules } from '@decksmith/modules';
import { type Diagnostic, DiagnosticList, type Span } from '@decksmith/source';
import { type Checked, checkNetwork, checkResult, circuitOf } from '../check.ts';
import { hardwareOf, judgeOf } from '../hardware.ts';
import type { Loaded } from '../load.ts';
import { cellLibraryOf, type Imported } from '../read-netlist.ts';
import { withoutLoops } from './loops.ts';
import { lowerDesign, type Lowered, lowerNetwork } from './lower.ts';
import { refuseDeckOptions, type SynthesisJobOptions } from './options.ts';
import { proveResult } from './proof.ts';

/** A module's netlist, and what it was made from. */
interface Part extends Lowered {
  readonly netlist: Netlist;
}

interface Built {
  /** With its hierarchy, and without. */
  readonly netlist: Netlist;
  readonly flat: Netlist;
  readonly facts: StorageFacts;
  /** One for each module, or one in all. */
  readonly parts: readonly Part[];
}

export interface Synthesis extends Built {
  readonly timing: Timing;
  readonly checked: Checked;
  readonly diagnostics: readonly Diagnostic[];
}

export function synthesize(input: Loaded | Imported, options: SynthesisJobOptions = {}): Synthesis {
  const design = 'design' in input ? hardwareOf(input) : undefined;
  if (!design) refuseDeckOptions(options);
  const source = design ?? (input as Imported);
  const span = 'design' in input ? input.design.blocks[0]!.span : input.span;
  const { library, diagnostics } = cellLibraryOf(options.library);
  const built = withoutLoops(
    (confined) => build(source, library, options, confined),
    ({ flat, parts }) => (parts.length > 1 || flat.shell.memories.length > 0 ? flat : undefined),
  );

  options.progress?.('checking');
  const { flat, facts, parts } = built;
  const asNetwork = () => circuitOf(span, 'netlist', () => netlistAsNetwork(flat));
  const pairs = (network: Network) =>
    parts.map((part) => ({ ...part, result: part.netlist === flat ? network : netlistAsNetwork(part.netlist) }));
  const whole = parts.find((part) => part.netlist === flat);
  const prove = (network: Network): boolean => {
    options.progress?.('proving');
    return proveResult(source, whole, { network, facts }, 'netlist', options);
  };
  const checked =
    'design' in input
      ? checkResult(hardwareOf(input), 'netlist', asNetwork, pairs, { ...options, facts, ...judgeOf(input) }, prove)
      : checkNetwork(span, 'netlist', () => pairs(asNetwork()), options, prove);
  return {
    ...built,
    timing: timingOf(flat),
    checked,
    diagnostics: [
      ...diagnostics,
      ...new Set(parts.flatMap((part) => part.diagnostics)),
      ...warningsOn(flat, span),
      ...checked.diagnostics,
    ],
  };
}

function build(source: Design | Imported, library: Library, options: SynthesisJobOptions, confined: boolean): Built {
  const map = (lowered: Lowered, pins?: ReadonlySet<string>, effort = options.effort): Part => ({
    ...lowered,
    netlist: mapToCells(lowered.network, library, { ...options, effort, confined, pins, ranges: lowered.facts.ranges })
      .output,
  });
  const costOf = (lowered: Lowered): number => {
    const { netlist } = map(lowered, undefined, 'fast');
    if (options.goal === 'delay') return timingOf(netlist).delay;
    // Where the library gives a flip-flop no area, it counts as six small gates.
    const unit = Math.min(...library.cells.filter(({ inputs }) => inputs.length > 1).map(({ area }) => area));
    return netlist.flipFlops.reduce((sum, { cell }) => sum + (cell.area || 6 * unit), areaOf(netlist.instances));
  };
  const partOf = (design: Design, pins?: ReadonlySet<string>): Part =>
    map(lowerDesign(design, options, confined, costOf), pins);

  if ('network' in source || !options.modular) {
    const part = 'network' in source ? map(lowerNetwork(source.network, options)) : partOf(source);
    return { netlist: part.netlist, flat: part.netlist, facts: part.facts, parts: [part] };
  }
  const hierarchy = splitModules(source).output;
  const parts = hierarchy.units.map(({ design, pins }) => partOf(design, pins));
  const netlist = linkModules(hierarchy, parts);
  const { netlist: flat, facts } = flattenModules(
    hierarchy,
    netlist,
    parts.map((part) => part.facts),
  );
  return { netlist, flat, facts, parts };
}

function warningsOn({ shell, library, flipFlops, clock }: Netlist, span: Span): Diagnostic[] {
  const warnings = new DiagnosticList();
  if (flipFlops.some((flipFlop) => flipFlop.clock !== clock)) {
    warnings.warn(
      'gated-clocks',
      span,
      'gated clocks have hazards: an enable that changes while the clock is low can cause a false transfer',
      {
        hint: 'change the inputs only while the clock is high, let the logic settle before it falls, and check hold times, since the gates delay the clocks',
      },
    );
  }
  const foreign = flipFlops.find(({ cell }) => !library.flipFlops.includes(cell));
  if (foreign && library.flipFlops.some(({ generic }) => !generic)) {
    warnings.warn(
      'generic-flip-flop',
      library.span,
      `the library has no flip-flop that fits, so the netlist has the generic ${foreign.cell.name}`,
      {
        hint: shell.reset?.style === 'async' ? 'use --reset sync, or supply that cell' : 'supply that cell',
      },
    );
  }
  return warnings.all;
}
