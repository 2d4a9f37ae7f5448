import { type Timing, timingOf } from '@decksmith/cells';
import type { Design } from '@decksmith/ir';
import {
  areaOf,
  flatNetlist,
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
import { MAP } from '../passes/built-in.ts';
import { checkRun } from '../passes/check-run.ts';
import { type Trail, trailOf } from '../passes/check-steps.ts';
import { applyPass, type Step, traced } from '../passes/circuit.ts';
import { insert, insertionsOf } from '../passes/requests.ts';
import { cellLibraryOf, type Imported } from '../read-netlist.ts';
import { withoutLoops } from './loops.ts';
import { type Course, lowerDesign, type Lowered, lowerNetwork } from './lower.ts';
import { refuseDeckOptions, type SynthesisJobOptions } from './options.ts';
import { proveResult } from './proof.ts';

/** A module's netlist, and what it was made from. */
interface Part extends Lowered {
  readonly netlist: Netlist;
  readonly steps: readonly Step[];
}

interface Built {
  /** With its hierarchy, and without. */
  readonly netlist: Netlist;
  readonly flat: Netlist;
  readonly facts: StorageFacts;
  /** One for each module, or one in all. */
  readonly parts: readonly Part[];
  readonly steps: readonly Step[];
}

export interface Synthesis extends Built {
  readonly timing: Timing;
  readonly trail: Trail | undefined;
  readonly checked: Checked;
  readonly diagnostics: readonly Diagnostic[];
}

export function synthesize(input: Loaded | Imported, options: SynthesisJobOptions = {}): Synthesis {
  const source = 'design' in input ? hardwareOf(input) : input;
  if ('network' in input) refuseDeckOptions(options);
  const insertions = insertionsOf(options, 'network' in input ? 'network' : 'design', 'netlist');
  const span = 'design' in input ? input.design.blocks[0]!.span : input.span;
  const { library, diagnostics } = cellLibraryOf(options.library);
  const built = withoutLoops(
    (confined) => build(source, { ...options, library, insertions, confined }, options.modular),
    ({ flat, parts }) => (parts.length > 1 || flat.shell.memories.length > 0 ? flat : undefined),
  );

  options.progress?.('checking');
  const { flat, facts, steps } = built;
  const trail = trailOf(steps, options);
  const checked = insertions.length
    ? checkRun(input, { form: 'netlist', data: flat }, { steps, isChain: !options.modular }, { ...options, facts })
    : check(input, built, span, options);
  return {
    ...built,
    timing: timingOf(flat),
    trail,
    checked,
    diagnostics: [
      ...diagnostics,
      ...new Set(steps.flatMap((step) => step.diagnostics)),
      ...warningsOn(flat, span),
      ...checked.diagnostics,
    ],
  };
}

function build(source: Design | Imported, course: Course & { readonly library: Library }, isModular = false): Built {
  const { insertions, library } = course;
  const map = ({ reduced, facts }: Lowered, pins?: ReadonlySet<string>, effort = course.effort) =>
    applyPass(MAP, reduced, { ...course, effort, pins, ranges: facts.ranges });
  const costOf = (lowered: Lowered): number => {
    const netlist = map(lowered, undefined, 'fast').data;
    if (course.goal === 'delay') return timingOf(netlist).delay;
    // Where the library gives a flip-flop no area, it counts as six small gates.
    const unit = Math.min(...library.cells.filter(({ inputs }) => inputs.length > 1).map(({ area }) => area));
    return netlist.flipFlops.reduce((sum, { cell }) => sum + (cell.area || 6 * unit), areaOf(netlist.instances));
  };
  const partOf = (lowered: Lowered, pins?: ReadonlySet<string>): Part => {
    // A pass may rely on it that no net is two ports, which costs a module some buffers.
    const isSeen = insertions.some(({ pass }) => pass.from === 'netlist');
    const { data: netlist, steps } = insert(insertions, map(lowered, isSeen ? undefined : pins), course);
    return { ...lowered, netlist, steps };
  };
  const whole = (lowered: Lowered): Built => {
    const part = partOf(lowered);
    return { ...part, flat: flatNetlist(part.netlist), parts: [part] };
  };

  if ('network' in source) return whole(lowerNetwork(traced('network', source.network), course));
  const start = insert(insertions, traced('design', source), course);
  if (!isModular) return whole(lowerDesign(start, course, costOf));
  const hierarchy = splitModules(start.data).output;
  const parts = hierarchy.units.map(({ design, pins }) =>
    partOf(lowerDesign(traced('design', design), course, costOf), pins),
  );
  const netlist = linkModules(hierarchy, parts);
  const { netlist: flat, facts } = flattenModules(
    hierarchy,
    netlist,
    parts.map((part) => part.facts),
  );
  return { netlist, flat, facts, parts, steps: [start, ...parts].flatMap(({ steps }) => steps) };
}

function check(
  input: Loaded | Imported,
  { flat, facts, parts }: Built,
  span: Span,
  options: SynthesisJobOptions,
): Checked {
  const asNetwork = () => circuitOf(span, 'netlist', () => netlistAsNetwork(flat));
  const pairs = (network: Network) =>
    parts.map((part) => ({ ...part, result: part.netlist === flat ? network : netlistAsNetwork(part.netlist) }));
  const whole = parts.find((part) => part.netlist === flat);
  const prove = (network: Network): boolean => {
    options.progress?.('proving');
    return proveResult('design' in input ? hardwareOf(input) : input, whole, { network, facts }, 'netlist', options);
  };
  return 'design' in input
    ? checkResult(hardwareOf(input), 'netlist', asNetwork, pairs, { ...options, facts, ...judgeOf(input) }, prove)
    : checkNetwork(span, 'netlist', () => pairs(asNetwork()), options, prove);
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
