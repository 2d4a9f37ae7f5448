/**
 * Seeded clocked designs that no parser has to be able to write: every operation at any width, drivers that disagree,
 * addresses that stray, terminals that read their own bits, clocks, delays, bans and a stop.
 */
import {
  add,
  concat,
  constant,
  type Design,
  equal,
  type Expr,
  type Facility,
  type FacilityRole,
  fan,
  gate,
  less,
  memoryWord,
  mux,
  not,
  ones,
  plainShape,
  reduce,
  type Ref,
  ref,
  slice,
  type Statement,
  subtract,
  totalWidth,
  TRUE,
  zeroExtend,
} from '@decksmith/ir';
import { Random, SourceFile } from '@decksmith/source';

/** Around the edges of machine words. */
export const AWKWARD_WIDTHS = [1, 2, 8, 31, 32, 33, 63, 64, 65, 128, 200];

const GATES = ['and', 'or', 'xor'] as const;

export function randomDesign(seed: number, widths: readonly number[] = AWKWARD_WIDTHS, size = 1): Design {
  const random = new Random(seed);
  const file = new SourceFile('random', '');
  let place = 0;
  const nextSpan = () => file.span(place, ++place);
  const facilities: Facility[] = [];
  const declare = (role: FacilityRole, width = random.pick(widths)): Ref => {
    const name = `F${facilities.length}`;
    return ref(
      facilities.push({ name, localName: name, block: 0, shape: plainShape(width), width, span: nextSpan(), ...role }) -
        1,
      width,
    );
  };
  const several = <Item>(least: number, most: number, make: (at: number) => Item): Item[] =>
    Array.from({ length: least + random.below(most - least + 1) }, (_, at) => make(at));
  const bits = (width: number): bigint => random.pick([ones(width), 1n, random.bits(width), random.bits(width)]);

  const inputs = several(2, 3, () => declare({ kind: 'input', declaredAs: 'terminal' }));
  const registers = several(2, 5 * size, () => declare({ kind: 'register', initial: 1n }));
  const memories = several(0, 2, () =>
    declare({
      kind: 'memory',
      words: random.chance(0.1) ? 2 ** 24 : 3 + random.below(3),
      contents: new Map([[1, 1n]]),
    }),
  );
  const delays = several(0, 2, () => declare({ kind: 'delay', cycles: 1 + random.below(3), initial: 1n }));
  const clocks = several(0, 2, (at) => declare({ kind: 'clock', period: (1 + at) * (1 + random.below(2)) }, 1 + at));
  const register = declare({ kind: 'register', initial: 0n }, 3).facility;
  const states = several(2, 6, (code) => declare({ kind: 'state', register, code: BigInt(code) }, 1));
  const readable = [...inputs, ...registers, ...delays, ...clocks, states[1]!];

  const partOf = (whole: Ref): Ref => {
    const low = random.below(whole.width);
    return random.chance(0.6) ? whole : ref(whole.facility, 1 + random.below(whole.width - low), low);
  };
  const fit = (expr: Expr, width: number): Expr =>
    expr.width >= width
      ? slice(expr, random.below(expr.width - width + 1), width)
      : random.chance(0.5)
        ? zeroExtend(expr, width)
        : concat([expr, value(width - expr.width, 0)]);
  const address = (depth: number): Expr =>
    random.pick([value(2, depth), value(3, depth), zeroExtend(value(2, depth), 70), value(random.pick(widths), 0)]);
  const value = (width: number, depth = 2): Expr => {
    const inner = (size = width): Expr => value(size, depth - 1);
    const other = random.pick(widths);
    const leaves = [
      () => constant(bits(width), width),
      ...Array.from({ length: 3 }, () => () => fit(partOf(random.pick(readable)), width)),
    ];
    if (depth <= 0) return random.pick(leaves)();
    return random.pick([
      ...leaves,
      () => add(inner(), inner()),
      () => fit(add(inner(other), inner(other)), width),
      () => subtract(inner(), inner()),
      () => not(inner()),
      () =>
        gate(
          random.pick(GATES),
          several(2, 3, () => inner()),
        ),
      () => mux(inner(1), inner(), inner()),
      () => fan(random.pick([less, equal])(inner(other), inner(other)), width),
      () => fit(concat([inner(other), reduce(random.pick(GATES), inner(other)), inner()]), width),
      ...memories.map((memory) => () => fit(memoryWord(memory.facility, memory.width, address(depth - 1)), width)),
    ])();
  };

  const under = (depth: number, action: () => Statement): Statement => {
    const body = (): Statement[] => several(0, 2, () => under(depth - 1, action));
    const [span, kind] = [nextSpan(), depth ? random.below(6) : 5];
    if (kind < 2) return { kind: 'if', condition: value(1), then: body(), otherwise: body(), span };
    if (kind === 2)
      return {
        kind: 'states',
        register,
        states: states.map(({ facility }) => ({ state: facility, body: body() })),
        span,
      };
    if (kind > 3) return action();
    const width = Math.max(3, random.pick(widths));
    const shift = random.pick([0, width - 3]);
    const values = random.shuffled([0n, 1n, 2n, 3n, 4n, 5n, 6n, 7n]).map((low) => low << BigInt(shift));
    const subject = gate('and', [value(width, 1), constant(7n << BigInt(shift), width)]);
    return {
      kind: 'select',
      subject,
      cases: several(1, 4, () => ({ values: values.splice(0, 1 + random.below(2)), body: body() })),
      otherwise: body(),
      span,
    };
  };
  const driving = (kind: 'connect' | 'transfer', wholes: readonly Ref[]): Statement => {
    const target = several(1, random.chance(0.8) ? 1 : 3, () => partOf(random.pick(wholes)));
    const common = { target, source: value(totalWidth(target)), span: nextSpan() };
    return kind === 'connect' ? { kind, ...common } : { kind, ...common, enable: enable() };
  };
  const enable = (): Expr => (clocks.length && random.chance(0.5) ? ref(random.pick(clocks).facility, 1) : TRUE);

  /** Each bit reads one that is lower, or each one that is higher: as a whole, in two pieces, or bit by bit. */
  const selfReading = (whole: Ref): Statement[] => {
    const { width } = whole;
    const parts = random.chance(0.8) ? [slice(whole, 0, width - 1), value(1)] : [value(1), slice(whole, 1, width - 1)];
    const term = (): Expr => gate(random.pick(GATES), [concat(parts), value(width, 1)]);
    const source = random.pick([
      term,
      () => gate(random.pick(GATES), [term(), value(width, 1)]),
      () => mux(value(1), term(), not(term())),
    ])();
    const cut = random.pick([width, width, 1 + random.below(width), 1]);
    const pieces =
      cut === 1 && width < 70
        ? Array.from({ length: width }, (_, low) => ref(whole.facility, 1, low))
        : [ref(whole.facility, cut), ref(whole.facility, width - cut, cut)];
    return pieces.flatMap((piece): Statement[] => {
      if (!piece.width) return [];
      const connection: Statement = {
        kind: 'connect',
        target: [piece],
        source: slice(source, piece.low, piece.width),
        span: nextSpan(),
      };
      return [
        random.chance(0.8)
          ? connection
          : { kind: 'if', condition: value(1), then: [connection], otherwise: [], span: nextSpan() },
      ];
    });
  };

  // A terminal reads only those before it, or its own bits.
  const connections = several(1, 3 * size, () => {
    const own = several(1, 2, () => declare({ kind: 'terminal' }));
    const { width } = own[0]!;
    const drivers =
      width > 1 && random.chance(0.35)
        ? selfReading(own[0]!)
        : several(1, 2, () => under(random.below(3), () => driving('connect', own)));
    readable.push(...own);
    return drivers;
  });
  const clocked = (): Statement => {
    const kind = random.below(8);
    if (kind === 0) return { kind: 'goto', state: random.pick(states).facility, enable: enable(), span: nextSpan() };
    if (kind === 1 && delays.length) return driving('connect', delays);
    if (kind > 3 || !memories.length) return driving('transfer', registers);
    const { facility, width } = random.pick(memories);
    return {
      kind: 'store',
      memory: facility,
      address: address(1),
      source: value(width),
      enable: enable(),
      span: nextSpan(),
    };
  };
  const body = random.shuffled([...connections.flat(), ...several(2 * size, 5 * size, () => under(2, clocked))]);
  const seldom = (): Expr => equal(add(value(5), fit(inputs[0]!, 5)), constant(21n, 5));
  const bans = several(0, 2, () => ({
    condition: seldom(),
    diagnostic: {
      severity: random.pick(['warning', 'warning', 'error'] as const),
      code: 'random',
      span: nextSpan(),
      message: 'it came here',
    },
  }));
  const blocks = [{ kind: 'system', name: 'RANDOM', span: nextSpan() }] as const;
  return {
    name: 'RANDOM',
    blocks,
    facilities,
    aliases: [],
    elements: [],
    outputs: [],
    bodies: [body],
    bans,
    ...(random.chance(0.2) && { stop: seldom() }),
  };
}
