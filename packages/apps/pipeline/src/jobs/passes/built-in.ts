/** Our own passes, behind the interface that those of plug-ins have. */
import { bitBlast } from '@decksmith/bitblast';
import { type MappingOptions, mapToCells } from '@decksmith/cells';
import { cadatLibrary } from '@decksmith/format-library';
import { areaOf, cellsOf, type Network, NO_FACTS, type StorageFacts } from '@decksmith/logic';
import { minimizeEquations } from '@decksmith/minimize';
import { optimizeNetwork, reduceRegisters, type RegisterRoles } from '@decksmith/optimize';
import type { AnyPass, Pass, PassOptions } from '@decksmith/plugin';
import { UsageError } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { recodeStates, shareOperators } from '@decksmith/words';

/** What our jobs can tell our passes besides. */
export interface OwnPassOptions extends PassOptions, Omit<MappingOptions, 'goal' | 'effort'> {
  readonly roles?: RegisterRoles | undefined;
}

const CODES = ['binary', 'gray', 'one-hot'] as const;

export const RECODE: Pass<'design'> = {
  name: 'recode',
  description: 'gives the states new codes: recode:binary, recode:gray or recode:one-hot',
  from: 'design',
  run(design, { argument, encoding }) {
    const codes = CODES.find((one) => one === (argument ?? encoding));
    if (!codes)
      throw new UsageError('recode needs the codes to give', `write ${CODES.map((one) => `recode:${one}`).join(', ')}`);
    const { output, stats, diagnostics } = recodeStates(design, codes);
    return { output, diagnostics, stats: { registers: stats.recodings.length }, facts: { ...NO_FACTS, ...stats } };
  },
};

export const TRANSLATE: Pass<'design', 'equations'> = {
  name: 'translate',
  description: 'gives a BE for each terminal and an RTE for each register',
  from: 'design',
  to: 'equations',
  run(design) {
    const { output, stats } = translate(design);
    return { output, stats: { ...stats } };
  },
};

const MINIMIZE: Pass<'design', 'equations'> = {
  name: 'minimize',
  description: 'translates, and then minimizes each equation',
  from: 'design',
  to: 'equations',
  run(design) {
    const { output, stats } = minimizeEquations(translate(design).output, design);
    return { output, stats: { ...stats } };
  },
};

export const SHARE: Pass<'equations'> = {
  name: 'share',
  description: 'shares adders and comparators that are never needed together',
  from: 'equations',
  run: (equations, { confined }: OwnPassOptions) =>
    confined ? { output: equations, stats: { shared: 0 } } : shareOperators(equations),
};

export const BITBLAST: Pass<'equations', 'network'> = {
  name: 'bitblast',
  description: 'turns words into ANDs, inverters and flip-flops, and adds the reset',
  from: 'equations',
  to: 'network',
  run(equations, { reset = 'sync', memory, goal = 'area' }) {
    const { output, stats } = bitBlast(equations, { reset, memory, goal });
    return { output, stats: { ...stats } };
  },
};

export const REDUCE_REGISTERS: Pass<'network'> = {
  name: 'reduce-registers',
  description: 'drops the flip-flops that are constant or repeat others',
  from: 'network',
  run(network, { roles }: OwnPassOptions) {
    const { output, stats } = reduceRegisters(network, roles);
    return { output, stats: { dropped: stats.ties.length }, facts: { ...NO_FACTS, ...stats } };
  },
};

/** Unless the caller has found what the registers can hold, that is done first, so that no stage need carry it. */
function withFacts(network: Network, options: OwnPassOptions): { reduced: Network; facts: StorageFacts } {
  const { ranges, keepRegisters } = options;
  if (ranges ?? keepRegisters) return { reduced: network, facts: { ...NO_FACTS, ranges: ranges ?? [] } };
  const { output, facts } = REDUCE_REGISTERS.run(network, options);
  return { reduced: output, facts: facts! };
}

export const OPTIMIZE: Pass<'network'> = {
  name: 'optimize',
  description: 'reduces the registers, and makes the logic small or shallow',
  from: 'network',
  run(network, options: OwnPassOptions) {
    const { reduced, facts } = withFacts(network, options);
    const { output, stats } = optimizeNetwork(reduced, { ...options, ranges: facts.ranges });
    return { output, stats: { ...stats }, facts };
  },
};

export const MAP: Pass<'network', 'netlist'> = {
  name: 'map',
  description: 'does what optimize does, and covers the logic with cells',
  from: 'network',
  to: 'netlist',
  run(network, options: OwnPassOptions) {
    const { reduced, facts } = withFacts(network, options);
    const { output } = mapToCells(reduced, options.library ?? cadatLibrary(), { ...options, ranges: facts.ranges });
    const cells = cellsOf(output);
    return { output, stats: { cells: cells.length, area: areaOf(cells) }, facts };
  },
};

export const PASSES: readonly AnyPass[] = [
  RECODE,
  TRANSLATE,
  MINIMIZE,
  SHARE,
  BITBLAST,
  REDUCE_REGISTERS,
  OPTIMIZE,
  MAP,
];

/** What leads from each form to the next, where a list of passes leaves that out. */
export const LOWERINGS = { design: TRANSLATE, equations: BITBLAST, network: MAP } as const;
