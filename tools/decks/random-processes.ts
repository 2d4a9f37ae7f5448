/** Seeded designs with processes: every kind of act, in any nesting, over a few registers and two memories. */
import {
  type Act,
  add,
  concat,
  constant,
  type Design,
  equal,
  type Expr,
  type Facility,
  type FacilityRole,
  gate,
  memoryWord,
  mux,
  not,
  plainShape,
  reduce,
  type Ref,
  ref,
  slice,
  type Subroutine,
  TRUE,
  zeroExtend,
} from '@decksmith/ir';
import { Random, SourceFile } from '@decksmith/source';

const LABELS = 3;

/** @param widths What the widths of its registers are drawn from. */
export function randomProcesses(seed: number, widths: readonly number[] = [1, 2, 3, 4, 6]): Design {
  const random = new Random(seed);
  const file = new SourceFile('random.isp', ' '.repeat(20_000));
  let place = 0;
  const nextSpan = () => file.span(place, ++place);
  const facilities: Facility[] = [];
  const declare = (name: string, width: number, role: FacilityRole): Ref =>
    ref(
      facilities.push({ name, localName: name, block: 0, shape: plainShape(width), width, span: nextSpan(), ...role }) -
        1,
      width,
    );
  const several = <Item>(least: number, most: number, make: (at: number) => Item): Item[] =>
    Array.from({ length: least + random.below(most - least + 1) }, (_, at) => make(at));

  const inputs = several(1, 2, (at) =>
    declare(`I${at}`, random.pick(widths), { kind: 'input', declaredAs: 'register' }),
  );
  const registers = several(3, 5, (at) => {
    const width = random.pick(widths);
    return declare(`R${at}`, width, { kind: 'register', initial: random.bits(width), generated: at > 2 });
  });
  const memories = several(0, 2, (at) =>
    declare(`M${at}`, random.pick(widths), {
      kind: 'memory',
      words: 3 + random.below(2),
      contents: new Map([[1, 1n]]),
    }),
  );

  const partOf = (whole: Ref): Ref => {
    if (random.chance(0.6)) return whole;
    const low = random.below(whole.width);
    return ref(whole.facility, 1 + random.below(whole.width - low), low);
  };
  const fit = (expr: Expr, width: number): Expr =>
    expr.width >= width ? slice(expr, random.below(expr.width - width + 1), width) : zeroExtend(expr, width);
  const value = (width: number, depth = 2): Expr => {
    const inner = (bits = width): Expr => value(bits, depth - 1);
    const kind = random.below(depth > 0 ? 11 : 4);
    if (kind === 0) return constant(random.bits(width), width);
    if (kind < 4) return fit(partOf(random.pick(kind === 1 ? inputs : registers)), width);
    if (kind < 6 && memories.length) {
      const memory = random.pick(memories);
      return fit(memoryWord(memory.facility, memory.width, inner(1 + random.below(2))), width);
    }
    if (kind < 8) return add(inner(), inner());
    if (kind === 8) return gate(random.pick(['and', 'or', 'xor'] as const), [inner(), not(inner())]);
    if (kind === 9) return mux(inner(1), inner(), inner());
    return fit(concat([equal(inner(2), inner(2)), reduce('xor', inner())]), width);
  };

  const count = 2 + random.below(4);
  const acts = (subroutine: number, depth: number): Act[] => several(+(depth > 1), 4, () => act(subroutine, depth));
  const act = (subroutine: number, depth: number): Act => {
    const [span, kind, body] = [nextSpan(), random.below(depth > 0 ? 20 : 11), () => acts(subroutine, depth - 1)];
    const label = random.below(LABELS);
    if (kind < 2 && memories.length) {
      const { facility, width } = random.pick(memories);
      return { kind: 'write', memory: facility, address: value(1 + random.below(2), 1), source: value(width), span };
    }
    if ((kind === 2 || kind === 3 || kind === 11) && subroutine + 1 < count)
      return { kind: 'call', subroutine: subroutine + 1 + random.below(count - subroutine - 1), span };
    if (kind === 4 || kind === 12) {
      const jump: Act = { kind: random.chance(0.5) ? 'leave' : 'restart', label, span };
      return random.chance(0.15) ? jump : { kind: 'if', condition: value(1), then: [jump], otherwise: [], span };
    }
    if (kind === 5 && random.chance(0.1))
      return { kind: 'ban', diagnostic: { severity: 'warning', code: 'random', span, message: 'it came here' }, span };
    if (kind < 13) {
      const target = [...new Set(several(1, 2, () => random.pick(registers)))].map(partOf);
      return { kind: 'assign', target, source: value(concat(target).width), span };
    }
    if (kind < 15) return { kind: 'if', condition: value(1), then: body(), otherwise: body(), span };
    if (kind > 16) return { kind: 'labelled', label, body: body(), span };
    const pattern = () => {
      const care = random.chance(0.6) ? 7n : random.bits(3);
      return { care, value: care & random.bits(3) };
    };
    const cases = several(1, 3, () => ({ patterns: several(1, 2, pattern), body: body() }));
    return { kind: 'select', subject: value(3), cases, otherwise: body(), span };
  };

  const subroutines = several(count, count, (at): Subroutine => {
    const [name, span] = [`P${at}`, nextSpan()];
    const body: Act = { kind: 'labelled', name, label: at % LABELS, body: acts(at, 2), span };
    return { name, block: 0, body: [body], isExclusive: random.chance(0.25), span };
  });
  const processes = several(1, random.chance(0.5) ? 1 : 3, (at) => ({
    subroutine: Math.min(at, count - 1),
    enabled: random.chance(0.6) ? TRUE : reduce('or', random.pick([...inputs, ...registers])),
  }));
  const outputs = registers.slice(0, 3).map((whole) => ({ ...facilities[whole.facility]!, value: whole }));
  const blocks = [{ kind: 'system', name: 'RANDOM', span: nextSpan() }] as const;
  return {
    name: 'RANDOM',
    blocks,
    facilities,
    aliases: [],
    elements: [],
    outputs,
    bodies: [[]],
    processes,
    subroutines,
  };
}
