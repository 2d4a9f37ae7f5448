/** Seeded decks with operators to share, and with automata. Their conditions only sometimes exclude each other. */
import { Random } from '@decksmith/source';

/** Each declares a result `T<id>` of `width` bits, or of one bit for a comparison. */
export const OPERATORS = {
  add: (id, width, x, y, carry = '0D1') => `<TE> T${id}(${width}), TC${id}(${width}).
    <BO> TC${id} = ${x}*${y} + TC${id}(2:${width})"${carry}*(${x} @ ${y}), T${id} = ${x} @ ${y} @ TC${id}(2:${width})"${carry}.`,
  turned: (id, width, x, y, carry = '0D1') => `<TE> T${id}(${width}), TC${id}(${width}).
    <BO> TC${id} = (${y} @ ${x})*TC${id}(2:${width})"${carry} + ${y}*${x}, T${id} = TC${id}(2:${width})"${carry} @ ${y} @ ${x}.`,
  majority: (id, width, x, y, carry = '0D1') => `<TE> T${id}(${width}), TC${id}(${width}), TI${id}(${width}).
    <BO> TI${id} = TC${id}(2:${width})"${carry}, TC${id} = ${x}*${y} + ${x}*TI${id} + ${y}*TI${id}, T${id} = ${x} @ ${y} @ TI${id}.`,
  mix: (id, width, x, y) => `<TE> T${id}(${width}), TC${id}(${width}).
    <BO> TC${id} = ${x} @ ${y} @ A(1:${width}), T${id} = TC${id} @ B(1:${width}) @ TC${id}(2:${width})"TC${id}(1).`,
};

export const greater = (id, width, x, y) => `<TE> T${id}, TC${id}(${width}).
  <BO> TC${id} = ${x}*^${y} + TC${id}(2:${width})"0D1*(${x} ^@ ${y}), T${id} = TC${id}(1).`;

export function operatorDeck(seed) {
  const random = new Random(seed);
  const width = 3 + random.below(4);
  const words = ['A', 'B', 'X', 'Y'];
  const bits = ['G', 'H', 'K(1)', 'K(2)'];
  const results = [];
  const operand = () => {
    const word = random.chance(0.12) && results.length ? random.pick(results) : random.pick(words);
    const rare = [
      `(^${word})`,
      `(${word}(2:${width})"G)`,
      `(?${random.pick(bits)}? ${word}; Y)`,
      `M(K)`,
      `(${word}*TZ)`,
    ];
    return random.chance(0.7) ? word : random.pick([...rare, `(${word}*${random.bits(width)}D${width})`]);
  };
  const lines = [];
  const favourite = random.pick(Object.values(OPERATORS));
  const uses = [];
  for (let id = 0, count = 2 + random.below(5); id < count; id++) {
    if (random.chance(0.25)) {
      lines.push(greater(id, width, random.pick(['A', operand()]), operand()));
      bits.push(`T${id}`, `T${id}`);
      continue;
    }
    const write = random.chance(0.8) ? favourite : random.pick(Object.values(OPERATORS));
    lines.push(write(id, width, operand(), operand(), random.pick(['0D1', '0D1', '1D1', random.pick(bits)])));
    results.push(`T${id}`);
    uses.push(`T${id}`);
    if (random.chance(0.2)) bits.push(`TC${id}(1)`);
  }
  const source = () => uses.pop() ?? operand();
  const action = () => {
    const value = random.chance(0.15) ? `(?${random.pick(bits)}? ${source()}; ${source()})` : source();
    return `${random.pick(['A <-', 'A <-', 'B <-', 'O =', 'M(K) <-'])} ${value}`;
  };
  const operation = () =>
    random.pick([
      action,
      action,
      action,
      () => `?${random.pick(bits)}? ${action()}.`,
      () => `?${random.pick(bits)}? ${action()}; ${action()}.`,
      () => `?${random.pick(bits)} @ ${random.pick(bits)}? ${action()}., ?${random.pick(bits)}? K <- ^K.`,
      () => `F = ${random.pick(bits)}`,
    ])();
  const states = [0, 1, 2, 3].map((code) => `S${code}: ${operation()}, ->S${(code + 1) % 4}.`);
  return `<SY> SHARE: <TI> P. <RE> A(${width}), B(${width}), K(2). <ME> M(4:${width}).
    <TE> X(${width}), Y(${width}), O(${width}), TZ(${width}), F, G, H. <BO> TZ = ${random.bits(width)}D${width}.
    ${lines.join('\n')}
    <AU> U: P: ${random.chance(0.2) ? operation() : ''} <ST> ${states.join('\n')}..
    <ENDSY>`;
}

export function automatonDeck(seed) {
  const random = new Random(seed);
  const automaton = (name) => {
    const codes = random.shuffled([0, 1, 2, 3, 4, 5, 6, 7]).slice(0, 1 + random.below(8));
    const test = () => random.pick(['I(1)', 'I(2)', '^I(3)', 'I(1)*I(3)', 'U(3)', 'V(2)', '+/M(I(1:2))', 'P(1)']);
    const go = () => (random.chance(0.1) ? `${name} <- ${random.below(8)}D3` : `->${name}${random.pick(codes)}`);
    const moves = (depth) =>
      depth === 0
        ? go()
        : random.pick([
            go,
            () => `?${test()}? ${moves(depth - 1)}.`,
            () => `?${test()}? ${moves(depth - 1)}; ${moves(depth - 1)}.`,
            () => `!I(2:3) #0 ${moves(depth - 1)} #1 #2 ${go()}.`,
            () => `?I(1)? ${go()}., ?${random.chance(0.9) ? '^I(1)' : 'I(2)'}? ${go()}.`,
          ])();
    const hasReset = !codes.includes(0) || random.chance(0.2);
    const states = codes.map((code) => {
      const work = random.pick(['R <- R @ U', 'R <- V', 'M(I(2:3)) <- U', 'M(R(1:2)) <- I', `O = ${name}`]);
      return `${name}${code}(${code}): ${hasReset ? '^Z:' : ''} ${work}${random.chance(0.9) ? `, ${moves(2)}` : ''}.`;
    });
    return `<AU> ${name}(3): ${random.pick(['P:', 'P:', 'Q:'])} ${hasReset ? `?Z? ${go()}.` : ''} <ST> ${states.join('\n')}..`;
  };
  return `<SY> STATES: <TI> P(2E-6)$2$, Q(1E-6). <TE> I(3), Z, O(3). <RE> R(3). <ME> M(4:3).
    ${automaton('U')} ${automaton('V')} <ENDSY>`;
}
