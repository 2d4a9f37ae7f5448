/** A deck's design as every job but simulation takes it: with its routines unrolled and its processes scheduled. */
import { type Design, type Expr, FALSE, NameTable, type Output } from '@decksmith/ir';
import { scheduleProcesses } from '@decksmith/schedule';
import { type Diagnostic, DiagnosticError, UsageError } from '@decksmith/source';
import { unrollRoutines } from '@decksmith/unroll';
import type { CheckOptions } from '@decksmith/verify';
import type { Loaded } from './load.ts';
import { requireDefinite } from './unknowns.ts';

/** A job may ask several times, and a command may run several jobs. */
const plainDesigns = new WeakMap<Loaded, Design>();

/** The same machine, going on as the statements say where a simulation would end. */
export function unchecked(design: Design): Design {
  const { bans, stop, ...rest } = design;
  return (bans ?? stop) ? rest : design;
}

/** What is built, and what the check runs beside the result. */
export const builtSourceOf = ({ design, twoValued }: Loaded): Design => twoValued ?? design;

/** What the check needs of the source. */
export const judgeOf = (loaded: Loaded): Pick<CheckOptions, 'source' | 'held'> => ({
  source: builtSourceOf(loaded),
  held: loaded.inputs,
});

/** Only statements: no routines, no processes, no bans, no stop and no unknown values. */
export function plainDesignOf(loaded: Loaded): Design {
  const known = plainDesigns.get(loaded);
  if (known) return known;
  let design = unrolled(unchecked(scheduled(loaded)), loaded.unroll, false);
  if (loaded.twoValued) {
    const twin = unrolled(unchecked(loaded.twoValued), loaded.unroll, false);
    // A switch circuit has a twin only where its structure rules X out.
    if (!design.circuit) requireDefinite(design, twin);
    design = twin;
  }
  plainDesigns.set(loaded, design);
  return design;
}

/** What hardware agrees with clock by clock: the source, unless that has processes. */
export const clockedSourceOf = (loaded: Loaded): Design =>
  loaded.design.processes ? plainDesignOf(loaded) : unchecked(builtSourceOf(loaded));

/** The same as `plainDesignOf`, for a job that gives it ports. */
export function hardwareOf(loaded: Loaded): Design {
  const { design, inputs } = loaded;
  if (inputs[0] && !design.processes)
    throw new UsageError(`${inputs[0].name} is an input, which has a value only in a simulation`);
  if (design.outputs.length || (design.circuit && !loaded.twoValued)) return plainDesignOf(loaded);
  throw new UsageError(
    `${design.name} has no outputs`,
    'its top block has no register and no driven terminal; name some with --observe',
  );
}

/** With its bans, and with every facility that a property can name. Its cycles are those of the source. */
export function provableOf({ design, unroll }: Loaded): Design {
  return unrolled(scheduleProcesses(design, { isExact: true }).output, unroll, true);
}

/**
 * Runs a check on the provable design. If there is none, the reasons come back as warnings. A switch circuit has no
 * drivers to conflict, and the order of processes leaves none.
 */
export function checkIfBuilt(loaded: Loaded, check: (design: Design) => Diagnostic[]): Diagnostic[] {
  if (loaded.design.circuit || (loaded.design.processes && !loaded.design.obstacles?.length)) return [];
  let design: Design;
  try {
    design = provableOf(loaded);
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return error.diagnostics.map((diagnostic) => ({ ...diagnostic, severity: 'warning' }));
  }
  return check(design);
}

function scheduled({ design: source, scheduling = {} }: Loaded): Design {
  const design = scheduleProcesses(source, scheduling).output;
  if (!scheduling.handshake || !design.between) return design;
  const names = new NameTable([...design.facilities, ...design.aliases].map(({ name }) => name.toUpperCase()));
  const port = (wanted: string, value: Expr): Output => {
    const name = names.claimInAnyCase(wanted);
    return { name, localName: name, block: 0, shape: [], width: 1, span: design.blocks[0]!.span, value };
  };
  const ports = [port('cycle_start', design.between), port('stopped', design.stop ?? FALSE)];
  return { ...design, outputs: [...design.outputs, ...ports] };
}

function unrolled(design: Design, rounds: number | undefined, keepVariables: boolean): Design {
  if (design.obstacles?.length) throw new DiagnosticError(design.obstacles);
  return unrollRoutines(design, { rounds, keepVariables }).output;
}
