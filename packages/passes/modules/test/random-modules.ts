/**
 * Seeded random decks that are mostly modules, which call each other and reach for whatever the system declares.
 * Nothing makes a loop: a terminal is read only after all its drivers are written, and LATE only by transfers.
 */
import { Random } from '@decksmith/source';
import { Expressions, SIGNS } from '../../../../tools/decks/random-expression.ts';

const vector = (name, width) => ({ name, left: 1, right: width });
const GLOBALS = [vector('I', 6), vector('J', 3), vector('K', 3), vector('R', 6), vector('S', 3), vector('D', 1)];
const STATES = ['S0', 'S1', 'S2'];

export function randomModules(seed) {
  const random = new Random(seed);
  const some = (least, most, make) =>
    Array.from({ length: least + random.below(most - least + 1) }, (_, index) => make(index));
  const maybe = (chance, make) => (random.chance(chance) ? make() : '');
  const valuesOver = (signals, memory = 'M') => {
    const values = new Expressions(random, SIGNS[0]);
    values.signals.push(...signals);
    values.memory = { name: memory, width: 3 };
    values.operator = 'OP';
    return values;
  };
  const modules = [];
  let count = 0;

  const operations = (values, registers, states, depth = 1) =>
    some(1, 3, () => {
      const kind = random.below(depth ? 10 : 8);
      const inner = () => operations(values, registers, states, depth - 1);
      if (kind === 0 && states.length) return `->${random.pick(states)}`;
      if (kind === 1) return `${values.word()} <- ${values.source(3)}`;
      if (kind === 2)
        return random.pick([`LATE = ${values.of(3)}`, `LATE(2) = ${values.of(1)}`, `D = ${values.of(1)}`]);
      if (kind === 8) return `?${values.of(1)}? ${inner()}${maybe(0.5, () => `; ${inner()}`)}.`;
      if (kind === 9) return `!${values.of(2)} #0 ${inner()} #2 ${inner()}.`;
      const parts = some(1, random.chance(0.2) ? 2 : 1, () => values.part(random.pick(registers)));
      const width = parts.reduce((sum, part) => sum + part.width, 0);
      const late = width === 3 && random.chance(0.3) ? 'LATE' : values.source(width, true);
      return `${parts.map(({ text }) => text).join('"')} <- ${late}`;
    }).join(', ');

  /** A call, with the declarations that it needs. Its result can be read from then on. */
  const call = (values, registers, states) => {
    const { name, hasAutomaton } = random.pick(modules);
    const [out, own] = [`T${++count}`, `Q${count}`];
    const threes = (signals) => signals.filter(({ right }) => right === 3).map((signal) => signal.name);
    const a = random.pick([() => `(${values.of(3, 1)})`, () => random.pick(['I(1:3)', 'I(4:6)', 'I(4:2)', 'J', 'K'])]);
    const q = random.chance(0.6) ? own : random.pick(threes(registers));
    const y = random.pick([out, out, `${out}(3:1)`]);
    const condition = random.pick(['P', 'P', 'P(1)', 'SLOW', `(${values.of(1, 1)})`]);
    const head = maybe(hasAutomaton ? 0.1 : 0.6, () => operations(values, registers, hasAutomaton ? [] : states));
    const parameters = `A=${a()}, W=${random.pick(threes(values.signals))}, Q=${q}, Y=${y}, C=${random.pick([5, 5, 5, 2])}`;
    values.signals.push(vector(out, 3), ...(q === own ? [vector(own, 3)] : []));
    return `<TE> ${out}(3). <RE> ${own}(3).\n  <MO> ${name}: ${condition}: ${head} $${parameters}$.`;
  };

  const definitions = some(1, 4, (index) => {
    const outer = GLOBALS.filter(() => random.chance(0.25));
    const [own, hasAutomaton] = [`H${index}`, random.chance(0.7)];
    const registers = [vector('$Q', 3), vector(own, 3), ...outer.filter(({ name }) => 'RS'.includes(name))];
    const hasMemory = random.chance(0.25);
    const values = valuesOver([...outer, vector('$W', 3), vector('COPY', 3), ...registers], hasMemory ? 'N' : 'M');
    if (random.chance(0.3)) values.signals.push(vector(random.pick(STATES), 1));
    const lines = [`<DM> MOD${index} <IO> ($Y: $A, $W).`, `<TE> COPY(3). <RE> ${own}(3). <BO> COPY = $A @ $C.`];
    if (hasMemory) lines.push('<ME> N(4:3).');
    if (random.chance(0.2)) {
      lines.push(`<EL> PART(FROM(2): TO(3)). <BO> TO = ${values.of(3)}.`);
      values.signals.push(vector('FROM', 2));
    }
    if (random.chance(0.2)) {
      lines.push(`<DE> LAG(2E-6). <BO> LAG = ${values.of(1)}.`);
      values.signals.push(vector('LAG', 1));
    }
    if (modules.length) lines.push(...some(0, 2, () => call(values, registers, [])));
    lines.push(`<ID> VIEW = ${values.of(2)}.`, `<BO> $Y = ${values.of(3)}.`);
    if (hasAutomaton) {
      const state = (name) => `${name}: ${operations(values, registers, ['X0', 'X1'])}.`;
      lines.push(`<AU> STEP: <ST> ${state('X0')}\n  ${state('X1')}..`);
    }
    modules.push({ name: `MOD${index}`, hasAutomaton });
    return `${lines.join('\n  ')}\n<ENDDM>`;
  });

  const values = valuesOver([...GLOBALS, vector('S1', 1)]);
  const registers = [vector('R', 6), vector('S', 3)];
  const system = [
    '<SY> TOP: <TI> P(2E-6)$2$, SLOW(3E-6). <DE> D(1E-6). <ME> M(6:3).',
    '<TE> I(6), J(3), K(3), LATE(3). <RE> R(6), S(3).',
    '<OP> OP(3) $X, Z$ <TE> X(3), Z, CY(3). <BO> CY = X*CY(2:3)"Z, OP = X @ CY(2:3)"Z..',
    ...some(1, 4, () => call(values, registers, [])),
    '<AU> MAIN: P: <ST>',
    ...STATES.map(
      (name, at) =>
        `${name}: ->${STATES[(at + 1) % 3]}${maybe(0.4, () => `, ${operations(values, registers, STATES)}`)}.`,
    ),
    '.',
    ...some(0, 2, () => call(values, registers, STATES)),
    '<ENDAU>',
  ];
  return `${definitions.join('\n')}\n${system.join('\n  ')}\n<ENDSY>\n`;
}
