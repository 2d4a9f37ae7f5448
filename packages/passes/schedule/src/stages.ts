/**
 * Divides a flow among clock cycles. Steps are chained until one cannot join them:
 *
 * - a read, where a way to it has used all the memory's read ports, or has written the memory;
 * - a read whose port would then depend on itself through other memories, since all paths share a port's address;
 * - a second write to a memory;
 * - an edge that leads back, which is a second use of a shared subroutine.
 *
 * The clock cycle then ends just before that step, so only the paths that take it pay.
 */
import { type Effect, type Expr, type FacilityId, mapOperands, Numbering, type Ref, slice } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { type Exit, type FlowNode, mapSuccessors, type Origin, successorsOf } from './flow.ts';
import { addUsage, Ports, unused } from './ports.ts';
import type { Table } from './table.ts';

/** Reads a word into a generated register. No other step reads a memory. */
interface Load {
  readonly kind: 'load';
  readonly target: Ref;
  readonly memory: FacilityId;
  readonly address: Expr;
  readonly span: Span;
}

export type Step =
  Exclude<Effect, { kind: 'write' }> | ((Load | Extract<Effect, { kind: 'write' }>) & { readonly port: number });

/** Every exit leads forward. */
export interface Stage {
  readonly steps: readonly Step[];
  readonly exit: Exit;
  /** At an `end`: the stage with which the next clock cycle starts. That is 0 when a cycle of the processes is over. */
  readonly next: number;
  readonly origin: Origin;
}

const END: Exit = { kind: 'end' };

/** @param readPorts Of each memory. With Infinity, nothing about memories ends a clock cycle. */
export function stagesOf(nodes: readonly FlowNode[], table: Table, readPorts: number): Stage[] {
  const [ports, loads] = [new Ports(readPorts), new Loads(table)];
  const usages = nodes.map(unused);
  /** Until all are known, a node stands for its first stage as -1 less its index. */
  const stages: Stage[] = [];
  const firstStages = nodes.map(({ effects, exit, origin }, index) => {
    const first = stages.length;
    let [usage, steps, place] = [usages[index]!, [] as Step[], origin];
    const take = (step: Effect | Load): void => {
      if (step.kind !== 'load' && step.kind !== 'write') return void steps.push(step);
      if (!ports.fits(step, usage)) {
        stages.push({ steps, exit: END, next: stages.length + 1, origin: place });
        [usage, steps, place] = [unused(), [], { ...origin, span: step.span }];
      }
      steps.push({ ...step, port: ports.take(step, usage) });
    };
    for (const effect of effects) take(loads.outOfEffect(effect, take));
    const plain = loads.outOfExit(exit, origin.span, take);

    const loops = [...new Set(successorsOf(exit).filter((to) => to <= index))];
    const targetOf = (to: number): number => (to > index ? -1 - to : stages.length + 1 + loops.indexOf(to));
    stages.push({ steps, exit: mapSuccessors(plain, targetOf), next: 0, origin: place });
    for (const to of loops) stages.push({ steps: [], exit: END, next: -1 - to, origin });
    for (const to of new Set(successorsOf(exit))) if (to > index) addUsage(usages[to]!, usage);
    return first;
  });
  const settled = (to: number): number => (to < 0 ? firstStages[-1 - to]! : to);
  return stages.map((stage) => ({ ...stage, exit: mapSuccessors(stage.exit, settled), next: settled(stage.next) }));
}

/** Takes the reads out of a step. A word is needed only until that step, so all steps share the registers. */
class Loads {
  private readonly registers = new Map<string, Ref>();
  private readonly numbering = new Numbering();

  constructor(private readonly table: Table) {}

  outOfEffect(effect: Effect, take: (load: Load) => void): Effect {
    const plain = this.extractor(effect.span, take);
    if (effect.kind === 'assign') return { ...effect, source: plain(effect.source) };
    return effect.kind === 'ban' ? effect : { ...effect, source: plain(effect.source), address: plain(effect.address) };
  }

  outOfExit(exit: Exit, span: Span, take: (load: Load) => void): Exit {
    const plain = this.extractor(span, take);
    if (exit.kind === 'if') return { ...exit, condition: plain(exit.condition) };
    return exit.kind === 'select' ? { ...exit, subject: plain(exit.subject) } : exit;
  }

  private extractor(span: Span, take: (load: Load) => void): (expr: Expr) => Expr {
    const { table, registers } = this;
    const words = new Map<string, Ref>();
    const counts = new Map<FacilityId, number>();
    const plain = (expr: Expr): Expr => {
      if (expr.op !== 'read') return mapOperands(expr, plain);
      const { memory } = expr;
      const [address, { width }] = [plain(expr.address), table.facilities[memory]!];
      const key = `${memory} ${this.numbering.of(address)}`;
      if (!words.has(key)) {
        const count = counts.set(memory, (counts.get(memory) ?? 0) + 1).get(memory)!;
        const target = registers.get(`${memory} ${count}`) ?? table.register(table.originOf(memory), 'word', width);
        registers.set(`${memory} ${count}`, target);
        words.set(key, target);
        take({ kind: 'load', target, memory, address, span });
      }
      return slice(words.get(key)!, expr.low, expr.width);
    };
    return plain;
  }
}
