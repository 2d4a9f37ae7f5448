/** Each call of a unit from a module is a routine, with a procedure for that unit and for each that it uses. */
import { allOf, type Expr, type FacilityId, not, type Procedure, type Ref, type Step } from '@decksmith/ir';
import type { Diagnostic, Span } from '@decksmith/source';
import type { Circuit, Origin } from './circuit.ts';
import type { Unit } from './model.ts';
import { UnitBody } from './unit-body.ts';

/** @param evaluated 1 in the cycles in which the result counts. */
export function callUnit(unit: Unit, values: readonly Expr[], evaluated: Expr, origin: Origin, circuit: Circuit): Expr {
  const { block, span } = origin;
  const copy = new UnitCopy(circuit, evaluated, origin);
  const { procedure, result } = copy.procedureOf(unit);
  // A loop need not end for the values that its inputs have in other cycles.
  const guard: Step[] = copy.hasLoop ? [{ kind: 'jump', condition: not(evaluated), to: 2, span }] : [];
  const steps: Step[] = [...guard, { kind: 'call', procedure, values, span }];
  const procedures = [{ name: unit.name.text, parameters: [], steps, span }, ...copy.procedures];
  circuit.builder.routines.push({ block, variables: copy.variables, procedures });
  return result;
}

export class UnitCopy {
  readonly variables: FacilityId[] = [];
  /** All but the routine's first, which only calls. */
  readonly procedures: Procedure[] = [];
  hasLoop = false;
  private readonly made = new Map<Unit, { readonly procedure: number; readonly result: Ref }>();

  constructor(
    readonly circuit: Circuit,
    private readonly evaluated: Expr,
    private readonly origin: Origin,
  ) {}

  procedureOf(unit: Unit): { readonly procedure: number; readonly result: Ref } {
    const known = this.made.get(unit);
    if (known) return known;
    this.circuit.reading.used.add(unit);
    const { procedure, result } = new UnitBody(unit, this).lower();
    const made = { procedure: this.procedures.push(procedure), result };
    this.made.set(unit, made);
    return made;
  }

  variable(stem: string, width: number, span: Span): Ref {
    const variable = this.circuit.terminal(stem, width, { block: this.origin.block, span });
    this.variables.push(variable.facility);
    return variable;
  }

  /** A variable that the routine sets to report a fault. */
  faultFlag(stem: string, diagnostic: Diagnostic): Ref {
    const flag = this.variable(stem, 1, diagnostic.span);
    this.circuit.builder.bans.push({ condition: allOf([this.evaluated, flag]), diagnostic });
    return flag;
  }
}
