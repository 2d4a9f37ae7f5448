import { DiagnosticError, UsageError } from '@decksmith/source';
import type { Design } from './design.ts';

/** A design as passes and writers take it, with only statements. They would overlook any other part, so it is refused. */
export function statementsOnly(design: Design): Design {
  if (!Array.isArray(design?.bodies))
    throw new UsageError('this is no design; a deck that was read has one as `design`');
  const { bans, stop, ...rest } = design;
  const refuse = (what: string, remedy: string): never => {
    throw new UsageError(`${design.name} ${what}; ${remedy}`);
  };
  if (design.circuit) refuse('is a switch circuit', "take the deck's `twoValued` design, if it has one");
  if (design.obstacles?.length) throw new DiagnosticError(design.obstacles);
  if (design.processes) refuse('has processes', 'first run scheduleProcesses from @decksmith/schedule');
  if (design.routines?.length) refuse('has routines', 'first run unrollRoutines from @decksmith/unroll');
  return (bans ?? stop) ? rest : design;
}
