import { Random } from '@decksmith/source';

/**
 * A deck of about so many lines: a ring of small machines. Each has registers, an adder, and an automaton that waits
 * for its neighbour and takes its result, so the whole is connected and nothing can be dropped.
 */
export function largeDeck(lines: number): string {
  const random = new Random(lines);
  const machine = (unit: number, previous: number): string[] => {
    const constant = (): string => `${random.bits(8)}D8`;
    const [a, b, out, done] = [`A${unit}`, `B${unit}`, `OUT${unit}`, `DONE${unit}`];
    const mix = (): string =>
      random.pick([
        `${a} @ ${b}`,
        `^${a} * ${b}`,
        `${a}(2:8)"${b}(1)`,
        `${b} + ${constant()}`,
        `ADD${unit}$${a}, ${b}$`,
      ]);
    return [
      `<RE> ${a}(8), ${b}(8).`,
      `<TE> ${out}(8), ${done}.`,
      `<OP> ADD${unit}(8) $X, Y$`,
      '  <TE> X(8), Y(8), C(8).',
      '  <ID> CIN = C(2:8)"0D1.',
      '  <BO> C = X*Y + CIN*(X @ Y),',
      `       ADD${unit} = X @ Y @ CIN..`,
      `<BO> ${out} = ${a} @ ${constant()}.`,
      `<AU> UNIT${unit}: P:`,
      '  <RE> COUNT(3).',
      `  <ST> IDLE(0): START + DONE${previous}: ${a} <- DATA @ OUT${previous}, COUNT <- 1, ->LOAD.`,
      `       LOAD(1): ${b} <- OUT${previous}, ->WORK.`,
      `       WORK(2): ${a} <- ADD${unit}$${a}, ${b}$, COUNT <- COUNT(2:3)"0D1,`,
      '                ?COUNT(1)? ->TEST..',
      `       TEST(3): !${a}(7:8) #0 ${b} <- ${mix()}`,
      `                         #1 ${a} <- ${mix()}`,
      `                         #2 ${b} <- ${constant()}.,`,
      `                ?*/${b}'${constant()}? ->LOAD; ->SEND..`,
      `       SEND(4): ${done} = 1, ${b} <- ${mix()},`,
      '                ->IDLE...',
    ];
  };
  const units = Math.max(1, Math.round(lines / machine(0, 0).length));
  const body = Array.from({ length: units }, (_, unit) => machine(unit, (unit + units - 1) % units));
  return ['<SY> RING: <TI> P. <TE> START, DATA(8).', ...body.flat(), '<ENDSY>', ''].join('\n');
}
