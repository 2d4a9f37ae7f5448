/** What one array can hold: plain limits, or a device's cells and pins. */
import type { Device, Mode, PlaLimits } from '@decksmith/logic';

export interface Target {
  readonly device: Device | undefined;
  /** For a device whose outputs each have their own terms, the most that one output can have in any mode. */
  readonly limits: PlaLimits;
  readonly sharesTerms: boolean;
}

/** What some blocks ask of an array together. */
export interface Load {
  /** Distinct signals that they read, and those among them that they drive too. */
  readonly reads: number;
  readonly fedBack: number;
  readonly terms: number;
  readonly outputs: readonly { readonly termCount: number; readonly isRegister: boolean }[];
}

export function targetOf(given: Device | PlaLimits): Target {
  if (!('modes' in given)) return { device: undefined, limits: given, sharesTerms: true };
  const most = (measure: (mode: Mode) => number): number => Math.max(...given.modes.map(measure));
  const limits = {
    inputs: most((mode) =>
      Math.min(mode.inputs.length + readableCells(mode), mode.inputs.length + mode.cells.length - 1),
    ),
    terms: most(({ cells }) => Math.max(...cells.map(({ terms }) => terms))),
    outputs: most(({ cells }) => cells.length),
  };
  return { device: given, limits, sharesTerms: given.sharedTerms !== undefined };
}

const readableCells = ({ cells }: Mode): number => cells.filter(({ readable }) => readable).length;

/** By how much a load is too large, in about one for each pin; 0 if it fits. */
export function excessOf({ device, limits, sharesTerms }: Target, load: Load): number {
  if (!sharesTerms) return device!.modes.reduce((least, mode) => Math.min(least, excessInMode(mode, load)), Infinity);
  const terms = Math.max(0, load.terms - limits.terms);
  return (
    Math.max(0, load.reads - limits.inputs) +
    1.5 * Math.max(0, load.outputs.length - limits.outputs) +
    (terms && 0.5 + (terms * 12) / Math.max(12, limits.terms))
  );
}

const sizes = new Map<Mode, { readable: number; capacities: number[]; bonus: number }>();

/** These counts are Hall's conditions for giving each signal a pin. */
function excessInMode(mode: Mode, { reads, fedBack, outputs }: Load): number {
  if (mode.clock === undefined && outputs.some(({ isRegister }) => isRegister)) return Infinity;
  const { cells, inputs } = mode;
  if (!sizes.has(mode))
    sizes.set(mode, {
      readable: readableCells(mode),
      capacities: cells.map(({ terms }) => terms).sort((a, b) => b - a),
      bonus: cells[0]!.registerTerms - cells[0]!.terms,
    });
  const { readable, capacities, bonus } = sizes.get(mode)!;
  const inner = mode.feedback ? fedBack : 0;
  const pins = Math.max(
    0,
    inner - readable,
    reads - inputs.length - readable,
    reads - inner + outputs.length - inputs.length - cells.length,
  );
  const large = outputs
    .map(({ termCount, isRegister }) => termCount - (isRegister ? bonus : 0))
    .filter((terms) => terms > capacities.at(-1)!);
  const cramped = large.sort((a, b) => b - a).filter((terms, rank) => terms > (capacities[rank] ?? 0)).length;
  return pins + 1.5 * Math.max(0, outputs.length - cells.length) + cramped;
}
