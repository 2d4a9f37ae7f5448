/**
 * Turns processes into a flow, in which control is edges and registers alone.
 *
 * - A subroutine that is shared has one way out for its end, and one for each label outside it that it leaves or
 *   restarts. Each way out selects on a register that the calls set, and goes on as that call's place demands.
 * - A restart notes its label's place in the process's position register, and goes to the next process's turn. Places
 *   with nothing between them are one position, so a process that is a single loop needs no register.
 */
import {
  type Act,
  allOf,
  bitLength,
  constant,
  type Design,
  type Expr,
  isAmong,
  not,
  ones,
  plainName,
  type Ref,
} from '@decksmith/ir';
import { type Exit, type Flow, isComplete, type Origin, successorsOf } from './flow.ts';
import { Graph, reversePostorder } from './graph.ts';
import { inlinedOf, type Inlining } from './inlining.ts';
import { Table } from './table.ts';

type Jump = Pick<Extract<Act, { kind: 'leave' | 'restart' }>, 'kind' | 'label'>;

/** What surrounds an act. */
interface Scope {
  /** The node to which a jump leads. */
  readonly targetOf: (jump: Jump) => number;
  /** Within an exclusive subroutine. */
  readonly isHeld: boolean;
  readonly origin: Origin;
}

/** The one copy of a shared subroutine. */
interface Instance {
  readonly entry: number;
  readonly origin: Origin;
  readonly calls: { readonly from: number; readonly after: number; readonly scope: Scope }[];
  /** Each has where it goes on, by call. */
  readonly ways: Map<string, { readonly node: number; readonly jump: Jump | undefined; readonly targets: number[] }>;
}

/** A node that ends a turn, and where the next starts. */
interface Pause {
  readonly node: number;
  readonly resume: number;
  readonly isHeld: boolean;
}

export function flatten(design: Design, { inline }: { readonly inline: Inlining }): Flow {
  const { processes = [], subroutines = [] } = design;
  const [graph, table, isInlined] = [
    new Graph(),
    new Table(design.facilities, design.aliases),
    inlinedOf(design, inline),
  ];
  const top: Origin = { stem: design.name, span: design.blocks[0]!.span };
  const turns = [...processes, undefined].map(() => graph.add(top));
  const parts = processes.map(({ subroutine }, at) =>
    new Flattening(subroutines, graph, table, isInlined).run(subroutine, turns[at + 1]!),
  );
  processes.forEach(({ enabled }, at) => {
    const free = parts.flatMap(({ held }, other) => (held && other !== at ? not(held) : []));
    const condition = allOf([enabled, ...free]);
    graph.nodes[turns[at]!]!.exit = branch(condition, parts[at]!.entry, turns[at + 1]!);
  });
  return { nodes: graph.finish(turns[0]!), facilities: table.facilities };
}

function branch(condition: Expr, then: number, otherwise: number): Exit {
  if (condition.op === 'const') return { kind: 'goto', to: condition.value ? then : otherwise };
  return { kind: 'if', condition, then, otherwise };
}

/** Goes to the target whose index a register holds. Without a register there is one target. */
function dispatch(subject: Ref | undefined, [first, ...others]: readonly number[]): Exit {
  if (!subject) return { kind: 'goto', to: first! };
  const cases = others.map((to, at) => ({ patterns: [{ value: BigInt(at + 1), care: ones(subject.width) }], to }));
  return { kind: 'select', subject, cases, otherwise: first! };
}

/** The nodes of one process. */
class Flattening {
  private readonly instances = new Map<string, Instance>();
  private readonly pauses: Pause[] = [];
  /** Lists of acts that have yet to be placed, so that neither nesting nor calls use JavaScript's stack. */
  private readonly waiting: { acts: readonly Act[]; from: number; to: number; scope: Scope }[] = [];
  private after = 0;

  constructor(
    private readonly subroutines: NonNullable<Design['subroutines']>,
    private readonly graph: Graph,
    private readonly table: Table,
    private readonly isInlined: (subroutine: number) => boolean,
  ) {}

  /** Returns the node at which a turn starts, and what is 1 while no other process may have one. */
  run(subroutine: number, after: number): { entry: number; held: Expr | undefined } {
    const { graph, waiting } = this;
    this.after = after;
    const origin = this.originOf(subroutine);
    const start = graph.add(origin);
    const end = this.pause(start, { isHeld: false, origin });
    this.copy(subroutine, start, end, { targetOf: () => end, isHeld: false, origin });
    for (let next = waiting.pop(); next; next = waiting.pop()) this.place(next.acts, next.from, next.to, next.scope);
    for (const instance of this.instances.values()) this.connectWays(instance);
    return this.connectPauses(start, origin);
  }

  private originOf(subroutine: number): Origin {
    const { name, span } = this.subroutines[subroutine]!;
    return { stem: name, span };
  }

  private pause(resume: number, { isHeld, origin }: Pick<Scope, 'isHeld' | 'origin'>): number {
    const node = this.graph.add(origin);
    this.pauses.push({ node, resume, isHeld });
    return node;
  }

  private copy(subroutine: number, from: number, to: number, { targetOf, isHeld }: Scope): void {
    const { body, isExclusive = false } = this.subroutines[subroutine]!;
    const scope = { targetOf, isHeld: isHeld || isExclusive, origin: this.originOf(subroutine) };
    this.graph.nodes[from]!.exit = { kind: 'goto', to: this.start(body, to, scope) };
  }

  private start(acts: readonly Act[], to: number, scope: Scope): number {
    if (acts.length === 0) return to;
    const from = this.graph.add({ ...scope.origin, span: acts[0]!.span });
    this.waiting.push({ acts, from, to, scope });
    return from;
  }

  private place(acts: readonly Act[], from: number, to: number, scope: Scope): void {
    const { graph } = this;
    let at = from;
    for (const [index, act] of acts.entries()) {
      const node = graph.nodes[at]!;
      if (act.kind === 'assign' || act.kind === 'write' || act.kind === 'ban') {
        node.effects.push(act);
        continue;
      }
      if (act.kind === 'leave' || act.kind === 'restart') {
        node.exit = { kind: 'goto', to: scope.targetOf(act) };
        return;
      }
      const next = graph.add({ ...scope.origin, span: (acts[index + 1] ?? act).span });
      const start = (body: readonly Act[]): number => this.start(body, next, scope);
      if (act.kind === 'if') node.exit = branch(act.condition, start(act.then), start(act.otherwise));
      else if (act.kind === 'select') {
        const cases = act.cases.map(({ patterns, body }) => ({ patterns, to: start(body) }));
        const exit = { kind: 'select', subject: act.subject, cases, otherwise: cases.at(-1)?.to ?? next } as const;
        node.exit = isComplete(exit) ? exit : { ...exit, otherwise: start(act.otherwise) };
      } else if (act.kind === 'labelled') node.exit = { kind: 'goto', to: this.labelled(act, next, scope) };
      else if (this.isInlined(act.subroutine)) this.copy(act.subroutine, at, next, scope);
      else this.share(act.subroutine, at, next, scope);
      at = next;
    }
    graph.nodes[at]!.exit = { kind: 'goto', to };
  }

  private labelled(act: Extract<Act, { kind: 'labelled' }>, after: number, outer: Scope): number {
    const origin = { ...outer.origin, stem: act.name ? plainName(act.name) : outer.origin.stem, span: act.span };
    const from = this.graph.add(origin);
    let restart: number | undefined;
    const targetOf = (jump: Jump): number => {
      if (jump.label !== act.label) return outer.targetOf(jump);
      return jump.kind === 'leave' ? after : (restart ??= this.pause(from, outer));
    };
    this.waiting.push({ acts: act.body, from, to: after, scope: { ...outer, origin, targetOf } });
    return from;
  }

  private share(subroutine: number, from: number, after: number, scope: Scope): void {
    const key = `${subroutine} ${scope.isHeld}`;
    const instance = this.instances.get(key) ?? this.instantiate(subroutine, scope);
    this.instances.set(key, instance);
    instance.calls.push({ from, after, scope });
    for (const { jump, targets } of instance.ways.values()) targets.push(jump ? scope.targetOf(jump) : after);
    this.graph.nodes[from]!.exit = { kind: 'goto', to: instance.entry };
  }

  private instantiate(subroutine: number, scope: Scope): Instance {
    const origin = this.originOf(subroutine);
    const instance: Instance = { entry: this.graph.add(origin), origin, calls: [], ways: new Map() };
    const wayOut = (jump?: Jump): number => {
      const key = jump ? `${jump.kind} ${jump.label}` : '';
      const way = instance.ways.get(key) ?? {
        node: this.graph.add(origin),
        jump,
        targets: instance.calls.map((call) => (jump ? call.scope.targetOf(jump) : call.after)),
      };
      instance.ways.set(key, way);
      return way.node;
    };
    this.copy(subroutine, instance.entry, wayOut(), { ...scope, targetOf: wayOut });
    return instance;
  }

  private connectWays({ calls, ways, origin }: Instance): void {
    const isNeeded = [...ways.values()].some(({ targets }) => new Set(targets).size > 1);
    const register = isNeeded ? this.table.register(origin, 'return', bitLength(calls.length - 1)) : undefined;
    calls.forEach(({ from }, code) => this.note(from, register, code));
    for (const { node, targets } of ways.values()) this.graph.nodes[node]!.exit = dispatch(register, targets);
  }

  private connectPauses(start: number, origin: Origin): { entry: number; held: Expr | undefined } {
    const { graph, pauses } = this;
    const resumes = new Map(pauses.map(({ node, resume }) => [node, resume]));
    const reached = new Set(
      reversePostorder(start, (at) => (resumes.has(at) ? [resumes.get(at)!] : successorsOf(graph.nodes[at]!.exit))),
    );
    const keyOf = ({ resume, isHeld }: Pause): string => `${graph.skipEmpty(resume)} ${isHeld}`;
    // The first pause is the end, which leads to the start: that is position 0.
    const used = pauses.filter(({ node }, at) => at === 0 || reached.has(node));
    const positions = new Map(used.map((pause) => [keyOf(pause), pause]));
    const codes = new Map([...positions.keys()].map((key, code) => [key, code]));
    const register = codes.size > 1 ? this.table.register(origin, 'position', bitLength(codes.size - 1)) : undefined;
    for (const [node, code] of used.map((pause) => [pause.node, codes.get(keyOf(pause))!] as const)) {
      this.note(node, register, code);
      graph.nodes[node]!.exit = { kind: 'goto', to: this.after };
    }
    const all = [...positions.values()];
    const held = all.flatMap(({ isHeld }, code) => (isHeld ? BigInt(code) : []));
    const entry = graph.add(
      origin,
      dispatch(
        register,
        all.map(({ resume }) => resume),
      ),
    );
    return { entry, held: register && held.length ? isAmong(register, held) : undefined };
  }

  private note(at: number, register: Ref | undefined, code: number): void {
    const { effects, origin } = this.graph.nodes[at]!;
    if (register)
      effects.push({
        kind: 'assign',
        target: [register],
        source: constant(BigInt(code), register.width),
        span: origin.span,
      });
  }
}
