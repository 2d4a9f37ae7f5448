/** Puts the parts of a cycle together, in the order in which the reference takes them. */
import {
  allOf,
  anyOf,
  asRefs,
  concat,
  contestedFacilities,
  type Design,
  type Expr,
  type FacilityId,
  memoryWord,
  type Ref,
  Rows,
  slice,
  wordCount,
  zeroExtend,
} from '@decksmith/ir';
import type { Plan } from '@decksmith/sim';
import { bodiesOf, differ, expressionsOfOrder, increase, isSet, type Order, set, when, write } from '../orders.ts';
import type { Storage } from '../storage.ts';
import { Context, type Handler, RANK } from './context.ts';
import { Edge } from './edge.ts';
import { flowOf, processOrders } from './processes.ts';
import { type CompiledRoutine, compileRoutine } from './routines.ts';
import { Stores } from './stores.ts';
import { strayOf, straysIn, warnOfStrays } from './strays.ts';
import { Terminals } from './terminals.ts';
import { advance, type Ring, ringsOf } from './timers.ts';
import { grafted, type Leaf, noteReads, treeOf } from './tree.ts';

/** A list whose words are laid out as `Rows`. */
export interface Table {
  readonly list: number;
  readonly widths: readonly number[];
}

export interface Program {
  readonly storage: Storage;
  readonly handlers: readonly Handler[];
  /** Runs cycles until `cycle` is `limit`, or until one that it cannot or, in a burst, must not run. */
  readonly run: readonly Order[];
  /** Settles every terminal. */
  readonly look: readonly Order[];
  readonly cycle: Ref;
  readonly limit: Ref;
  readonly isBurst: Ref;
  readonly inputs: Table | undefined;
  readonly recorded: Table | undefined;
  readonly rings: readonly Ring[];
  readonly routines: readonly Pick<CompiledRoutine, 'overrun' | 'overruns'>[];
}

export function programOf(design: Design, plan: Plan): Program {
  const flow = design.processes?.length ? flowOf(design) : undefined;
  const context = new Context(design, flow?.facilities ?? design.facilities, plan.setsClocks);
  const { storage, cycle, handlers } = context;
  const [limit, isBurst, row] = [storage.declare('shared', 64), storage.declare('kept', 1), storage.scratch(64)];
  const [tree, contested, rings] = [treeOf(context), contestedFacilities(design), ringsOf(context)];
  const routines = (design.routines ?? []).map((routine) => compileRoutine(context, routine));
  const terminals = new Terminals(context, tree, routines, contested);
  const stores = new Stores(context, tree.leaves, contested);
  const delays = new Map(rings.flatMap(({ facility, next }) => (next ? [[facility, next] as const] : [])));
  const [inputs, recorded] = [tableOf(storage, plan.inputs), tableOf(storage, plan.recorded)];

  const hasMemory = design.facilities.some(({ kind }) => kind === 'memory');
  const pause = anyOf([
    allOf([isBurst, context.resolve(plan.pause)]),
    ...routines.flatMap(({ overrun, overruns }) => (overruns.length ? isSet(overrun) : [])),
  ]);
  const edge = [
    ...when(
      isBurst,
      recorded ? [write(recorded.list, row, rowOf(plan.recorded.map((value) => context.resolve(value))))] : [],
    ),
    ...(design.bans ?? []).flatMap(({ condition, diagnostic }) =>
      when(context.resolve(condition), context.ban(diagnostic, RANK.ban)),
    ),
    ...(flow ? processOrders(context, flow) : []),
    ...grafted(hasMemory ? tree.leaves.map((leaf) => ({ place: leaf.place, orders: strayOrders(context, leaf) })) : []),
    ...terminals.audit(),
    ...stores.open(),
    ...new Edge(context, tree, stores, contested).orders(delays),
    ...stores.commit(),
    ...routines.flatMap(({ commit }) => commit),
    ...rings.flatMap((ring) => advance(context, ring)),
    increase(cycle),
    increase(row),
  ];
  const settling = [
    ...when(isBurst, inputs ? feeding(inputs, plan.inputs, row) : []),
    ...terminals.settle(readsOf(edge, noteReads(pause, new Set()))),
  ];
  const nodes = [
    { orders: settling, exit: when(pause, [set(limit, cycle), { kind: 'goto', to: 2 }], [{ kind: 'goto', to: 1 }]) },
    { orders: edge, exit: [{ kind: 'goto', to: 2 } as const] },
  ];
  const run: Order[] = [
    set(row, 0),
    { kind: 'repeat', body: [{ kind: 'graph', nodes }], condition: differ(cycle, limit) },
  ];
  return { storage, handlers, run, look: terminals.settle(), cycle, limit, isBurst, inputs, recorded, rings, routines };
}

function strayOrders(context: Context, { action, source, address, rank }: Leaf): Order[] {
  const { design } = context;
  const own = action.kind === 'store' ? strayOf(design, action.memory, address!) : [];
  return warnOfStrays(
    context,
    [...straysIn(design, address ? [source, address] : [source]), ...own],
    action.span,
    rank,
  );
}

function tableOf(storage: Storage, columns: readonly Expr[]): Table | undefined {
  const widths = columns.map(({ width }) => width);
  return widths.length
    ? { widths, list: storage.declareList(32 * Rows.of(widths, 0).stride, Rows.capacity(widths)) }
    : undefined;
}

const rowOf = (values: readonly Expr[]): Expr =>
  concat(values.map((value) => zeroExtend(value, 32 * wordCount(value.width))).reverse());

function feeding({ list, widths }: Table, targets: readonly Expr[], row: Ref): Order[] {
  const { offsets, stride } = Rows.of(widths, 0);
  const word = memoryWord(list, 32 * stride, row);
  return targets.map((target, at) => ({
    kind: 'set',
    target: asRefs(target)!,
    source: slice(word, 32 * offsets[at]!, target.width),
  }));
}

function readsOf(orders: readonly Order[], into: Set<FacilityId>): Set<FacilityId> {
  for (const order of orders) {
    for (const expr of expressionsOfOrder(order)) noteReads(expr, into);
    for (const body of bodiesOf(order)) readsOf(body, into);
  }
  return into;
}
