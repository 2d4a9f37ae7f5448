import { connect, type Design, type Expr, groupBy, plainShape } from '@decksmith/ir';
import { type DiagnosticList, limits, type Span } from '@decksmith/source';
import type { Facility, Model } from '../resolve/model.ts';
import { Actions } from './actions.ts';
import { Circuit } from './circuit.ts';
import { Control } from './control.ts';
import { type Depth, depthOf, edgesOf } from './graph.ts';
import { storesOf } from './effects.ts';
import { Facilities, sizeOf } from './facilities.ts';
import { greatest, number } from './logic.ts';
import { Machine } from './machine.ts';
import { connectNetworks } from './networks.ts';
import { Parallel } from './parallel.ts';
import { type LoweredState, planStates, terminalsSetBy } from './plan.ts';
import { Sequential } from './routine.ts';

export interface Settings {
  readonly name: string;
  readonly span: Span;
  readonly stackDepth: number | undefined;
  readonly diagnostics: DiagnosticList;
}

/** For a simulation, where nothing bounds the return stack. */
const LARGE_STACK = 65_536;

/** @param flat Large registers of two dimensions that cannot be memories. */
export function lower(model: Model, settings: Settings, flat: ReadonlySet<Facility> = new Set()): Design {
  const circuit = new Circuit(settings.name, settings.span, settings.diagnostics);
  const facilities = new Facilities(circuit, model, flat);
  const states = lowerStates(model, circuit, facilities);
  const parallel = planStates(states);
  const ordered = states.filter((state) => !parallel.has(state));
  const unfit = unfitForMemories(ordered, settings.diagnostics);
  if (unfit.length) return lower(model, settings, new Set([...flat, ...unfit]));

  const machines = model.levels.reduceRight<Machine[]>(
    (lower, level, index) => [new Machine(circuit, facilities, level, index, lower[0]), ...lower],
    [],
  );
  const routine = ordered.length ? new Sequential(circuit, machines, ordered, terminalsSetBy(states)) : undefined;
  const times = [...groupBy(states, ({ state }) => state.level)].map(([index, own]) => {
    const machine = machines[index]!;
    const control = new Control(circuit, machine);
    const statements = new Parallel(
      circuit,
      machine,
      own.filter((state) => parallel.has(state)),
    );
    for (const state of own) {
      const unfolded = parallel.get(state);
      control.add(state, unfolded ? statements.lower(state, unfolded) : routine!.lower(state));
    }
    const below = machine.sequencer ? states.flatMap(({ state, stores }) => (state.level > index ? stores : [])) : [];
    const edges = edgesOf(machine.level, own, below);
    control.finish(edges, stackDepth(depthOf(edges), settings.stackDepth, circuit));
    return statements.time;
  });
  connectTime([...times, routine?.time], circuit, settings.span);
  return circuit.finish();
}

function lowerStates(model: Model, circuit: Circuit, facilities: Facilities): LoweredState[] {
  const { diagnostics } = circuit;
  const actions = new Actions({ circuit, facilities, settled: connectNetworks(model, circuit, facilities) });
  // An operation that no state names is still checked, unless its lengths depend on arguments.
  for (const operation of model.operations.filter(({ formals }) => !formals.length))
    actions.ofState([{ kind: 'call', operation, values: [], span: operation.span }]);
  const states = model.levels.flatMap((level) =>
    level.states.map((state): LoweredState => {
      const effects = actions.ofState(state.body);
      return { state, effects, stores: storesOf(effects) };
    }),
  );
  for (const { state, stores } of states) {
    for (const { facility, span } of stores) {
      const owner = facility.sequences ?? 0;
      if (owner <= state.level || owner >= model.levels.length) continue;
      diagnostics.error(
        'bad-target',
        span,
        `level ${state.level + 1} stores to ${facility.name}, which sequences a lower one`,
        {
          related: [{ span: state.span, message: 'in this state' }],
          hint: 'set a terminal here, and let the lower machine test it',
        },
      );
    }
  }
  diagnostics.stopOnErrors();
  return states;
}

/** A routine's write to a memory shows at once, so it cannot serve for a delayed store. */
function unfitForMemories(ordered: readonly LoweredState[], diagnostics: DiagnosticList): Facility[] {
  const stores = ordered.flatMap((state) => state.stores).filter(({ address, isDelayed }) => address && isDelayed);
  for (const { facility, span } of stores.filter((store) => sizeOf(store.facility) > limits.memoryFlops)) {
    diagnostics.abort(
      'limit',
      span,
      `${facility.name} has more than ${limits.memoryFlops} bits, too many for this delayed store`,
      {
        hint: 'declare it under MEMORY, and store to it with =',
      },
    );
  }
  return stores.map(({ facility }) => facility);
}

function stackDepth(needed: Depth, given: number | undefined, circuit: Circuit): number {
  if (typeof needed === 'number') return Math.min(needed, given ?? needed);
  if (given !== undefined) return given;
  circuit.builder.obstacles.push({
    severity: 'error',
    code: 'return-stack',
    span: needed,
    message: 'the return stack has no bound, since this call can be made again before it has returned',
    hint: 'give the most calls that are open at once with --stack-depth N',
  });
  return LARGE_STACK;
}

/** TIME is what the actions of a cycle take: the longest that they name, and at least 1. */
function connectTime(parts: readonly (Expr | undefined)[], circuit: Circuit, span: Span): void {
  let longest = number(1);
  for (const part of parts) if (part) longest = greatest(circuit.wire('time_part', longest, span), part);
  if (longest.op === 'const')
    circuit.builder.addAlias({ localName: 'time', block: 0, shape: plainShape(1), span }, longest);
  else circuit.add([connect(circuit.terminal('time', longest.width, span), longest, span)]);
}
