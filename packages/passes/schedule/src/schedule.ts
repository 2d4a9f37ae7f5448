import { allOf, type Design, type Facility, type FacilityId } from '@decksmith/ir';
import type { PassResult } from '@decksmith/source';
import { Controller } from './controller.ts';
import { Datapath } from './datapath.ts';
import { flatten } from './flatten.ts';
import { isGenerated, liveRegisters, noteReads } from './liveness.ts';
import { Memories } from './memories.ts';
import { Registers } from './registers.ts';
import { stagesOf } from './stages.ts';
import { Table } from './table.ts';
import { Wiring } from './wiring.ts';

export interface ScheduleOptions {
  /** Of each memory, which also has one write port. The default is 1. */
  readonly readPorts?: number | undefined;
  /** Gives the memories all the ports that they need and each call a copy, so that every cycle of the processes takes one clock cycle. */
  readonly isExact?: boolean | undefined;
}

export interface ScheduleStats {
  readonly states: number;
}

/**
 * Turns processes into a state machine and a datapath. Facilities keep their ids. A cycle of the processes takes one
 * clock cycle or more, and whenever `between` is 1, the deck's registers and memories hold what the processes leave.
 */
export function scheduleProcesses(source: Design, options: ScheduleOptions = {}): PassResult<Design, ScheduleStats> {
  const { processes, subroutines, bans = [], stop, ...design } = source;
  if (!processes || !subroutines) return { output: source, stats: { states: 0 }, diagnostics: [] };
  const { readPorts = 1, isExact = false } = options;
  const flow = flatten(source, { inline: isExact ? 'all' : 'small' });
  const table = new Table(flow.facilities, design.aliases);
  const stages = stagesOf(flow.nodes, table, isExact ? Infinity : readPorts);
  const starts = [...new Set([0, ...stages.map(({ next }) => next)])].sort((a, b) => a - b);

  const live = liveRegisters(stages, table.facilities);
  const kept = new Set(starts.flatMap((start) => [...live[start]!]));
  noteReads([...bans.map(({ condition }) => condition), ...(stop ? [stop] : [])], table.facilities, kept);
  const passing = new Set(
    table.facilities.flatMap((facility, id) => (isGenerated(facility) && !kept.has(id) ? id : [])),
  );

  const wiring = new Wiring(table);
  const targets = stages.flatMap(({ steps }) => steps.flatMap((step) => ('target' in step ? step.target : [])));
  const registers = new Registers(wiring, targets, (id) => !passing.has(id));
  const memories = new Memories(wiring);
  const controller = new Controller(
    stages,
    starts,
    table,
    { stem: design.name, span: design.blocks[0]!.span },
    design.blocks.length,
  );
  const datapath = new Datapath(wiring, registers, memories, controller);
  stages.forEach((stage, at) => datapath.add(at, stage, live[at]!));
  const control = controller.bodies(datapath.ends);
  memories.finish();
  wiring.finish();
  registers.finish();

  const between = controller.startsWith(0)!;
  const allBans = [...bans.map((ban) => ({ ...ban, condition: allOf([between, ban.condition]) })), ...datapath.bans];
  const output: Design = {
    ...design,
    bodies: [wiring.finish(), ...design.bodies.slice(1), ...control],
    blocks: [...design.blocks, ...controller.blocks],
    facilities: withoutRegisters(table.facilities, passing),
    between,
    ...(allBans.length > 0 && { bans: allBans }),
    ...(stop && { stop: allOf([between, stop]) }),
  };
  return { output, stats: { states: starts.length }, diagnostics: [] };
}

function withoutRegisters(facilities: readonly Facility[], removed: ReadonlySet<FacilityId>): Facility[] {
  return facilities.map((facility, id) => {
    const { name, localName, block, shape, width, span } = facility;
    if (!removed.has(id)) return facility;
    return { kind: 'terminal', generated: true, isRemoved: true, name, localName, block, shape, width, span };
  });
}
