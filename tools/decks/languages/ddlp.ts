/** Random DDL-P decks, each with a model that runs it. */
import { bitsOf, Halt, isTerminal, type Moves, numberOf, World } from './ddlp-model.ts';
import { type Action, type Definition, type Facility, list, Parts } from './ddlp-parts.ts';
import { type Dice, MODEL_CYCLES, type ModelRun, type RandomDeck } from './dice.ts';

const FACILITIES: readonly Facility[] = [
  { name: 'A', kind: 'register' },
  { name: 'T', kind: 'terminal' },
  { name: 'B', kind: 'register', descends: true },
  { name: 'U', kind: 'terminal', descends: true },
  { name: 'R', kind: 'register', hasWords: true },
  { name: 'C', kind: 'memory' },
  { name: 'M', kind: 'memory', hasWords: true, descends: true },
];

export interface Description extends RandomDeck {
  readonly model: ModelRun & { readonly listing: string; readonly hasCancelled: boolean };
}

export function randomDdlp(dice: Dice): Description {
  const isTame = dice.chance(0.4);
  const depth = dice.size > 1 ? dice.pick([1, 1, 2, 3]) : dice.chance(0.15) ? 2 : 1;
  const facilities = FACILITIES.filter(({ hasWords }, at) => at === 0 || dice.has(hasWords ? 0.15 : 0.35));
  const parts = new Parts(dice, facilities, isTame);
  for (const name of ['F', 'G'].filter(() => dice.has(0.4))) {
    const { run, ...network } = parts.define(name, () => parts.expression(Math.min(2, dice.size)));
    parts.networks.push({ ...network, run: (world, values) => run(world, values).padStart(5, '0').slice(-5) });
  }
  const hasCodes = dice.chance(0.2);
  const levels = Array.from({ length: depth }, (_, level) => {
    // In a tame deck, each level writes facilities of its own.
    const own = facilities.filter((_, at) => !isTame || at % depth === level);
    const targets = own.length ? own : facilities;
    const operations = dice.some(1, Math.min(3, 1 + dice.size), (at) => {
      const actions = (): Action[] => dice.some(at ? 1 : 0, Math.min(2, dice.size), () => parts.action(1, targets));
      const body = (): Action => list([...(at ? [] : [parts.lively(targets)]), ...actions()]);
      parts.operations.push(parts.define(`${'HJK'[at]!}${level}OP`, body));
      return parts.operations.at(-1)!;
    });
    return statesOf(dice, parts, level, operations, hasCodes && level === 0);
  });

  const declared = (kind: Facility['kind']): string[] =>
    facilities
      .filter((facility) => facility.kind === kind)
      .map(({ name, descends, hasWords }) => {
        const [words, bits] = descends ? ['4', '4:1'] : ['4:1', '4'];
        return `${name}[${hasWords ? `${words},` : ''}${bits}]`;
      });
  const functions = parts.networks.map(({ head, text }) => `${head}[5] = ${text}`);
  // What no action writes would be an input.
  const all = facilities.map(({ name, hasWords }) => `${name}${hasWords ? '[1]' : ''} = X`);
  const text = `REGISTER ${[...declared('register'), ...(hasCodes ? ['#CODE[2:0]'] : [])].join(', ')}.
MEMORY ${[...declared('memory'), 'N[2]'].join(', ')}.
TERMINAL ${[...declared('terminal'), 'X[4] = INPUT(1,X)', 'Y[2] = INPUT(1,Y)', ...functions].join(',\n')} .
OPERATION ALL = [${all.join(', ')}, N = Y],
${parts.operations.map(({ head, text }) => `${head} = [${text}]`).join(',\n')}.
${levels.map((states) => `CONTROL ${states.map((state) => state.text).join('\n')}`).join('\n')}.`;

  const watched = facilities.flatMap(({ name, hasWords }) =>
    hasWords ? [1, 2, 3, 4].map((word) => `${name}[${word}]`) : [name],
  );
  const start = Object.fromEntries(watched.filter((name) => !isTerminal(name)).map((name) => [name, dice.below(16)]));
  const stimulus = Array.from({ length: MODEL_CYCLES }, () => ({ X: dice.below(16), Y: dice.below(4) }));
  return { text, start, model: { stimulus, watched, ...runLevels(levels, start, stimulus, watched) } };
}

/** A machine's states, of which the last may be a subroutine. */
function statesOf(
  dice: Dice,
  parts: Parts,
  level: number,
  operations: readonly Definition<unknown>[],
  hasCodes: boolean,
): Action[] {
  const count = dice.between(1, Math.min(3, 1 + dice.size));
  const hasSubroutine = dice.has(0.15);
  const move = (text: string, moves: Moves): Action => ({ text, run: (world) => Object.assign(world.moves, moves) });
  const call = (): Action => parts.call(dice.pick(operations));
  const goto = (next = dice.below(count)): Action => move(`->S${level}N${next}`, { next });
  const perhaps = (action: Action): Action => (dice.chance(0.5) ? action : parts.conditional([action]));
  const state = (index: number, actions: readonly Action[]): Action => {
    const { text, run } = list(actions);
    return { text: `S${level}N${index}${hasCodes ? `(${(3 * index + 2) % 8})` : ''}: ${text}/`, run };
  };
  const states = Array.from({ length: count }, (_, index) =>
    state(index, [
      index ? call() : parts.call(operations[0]!),
      ...(dice.has(0.25) ? [parts.conditional(dice.some(1, 2, call))] : []),
      ...(hasSubroutine && index === 0 ? [perhaps(move(`=>S${level}N${count}`, { called: count }))] : []),
      index === count - 1 ? goto(0) : dice.chance(0.3) ? goto() : parts.conditional(dice.some(1, 3, () => goto())),
      ...(level ? [perhaps(move('LEVEL', { rises: true }))] : []),
    ]),
  );
  return hasSubroutine ? [...states, state(count, [call(), move('RETURN', { returns: true })])] : states;
}

/** The watched values in each cycle, up to one that has an error. */
function runLevels(
  levels: readonly (readonly Action[])[],
  start: Readonly<Record<string, number>>,
  stimulus: readonly { X: number; Y: number }[],
  watched: readonly string[],
): Omit<Description['model'], 'stimulus' | 'watched'> {
  const world = new World();
  for (const [name, value] of Object.entries(start))
    [...bitsOf(value, 4)].forEach((bit, at) => world.bits.set(`${name}:${at}`, bit));
  const rows: string[] = [];
  const [states, stacks] = [levels.map(() => 0), levels.map((): number[] => [])];
  let before: string[] | undefined;
  const runState = (level: number): boolean => {
    const { X, Y } = stimulus[rows.length]!;
    const [state, stack, moves] = [states[level]!, stacks[level]!, {} as Moves];
    world.inputs = { X: bitsOf(X, 4), Y: bitsOf(Y, 2) };
    const stored = (before ??= watched.map((name) => world.word(name)));
    [world.level, world.set[level], world.moves] = [level, [], moves];
    levels[level]![state]!.run(world, []);
    const { next = state + 1, called, returns, rises = false } = moves;
    if (called !== undefined) stack.push(next);
    states[level] = returns ? stack.pop()! : (called ?? next);
    if (level + 1 < levels.length) while (rows.length < stimulus.length && !runState(level + 1));
    else {
      rows.push(watched.map((name, at) => numberOf(isTerminal(name) ? world.word(name) : stored[at]!)).join());
      before = undefined;
    }
    world.endState(level);
    return rises;
  };
  try {
    while (rows.length < stimulus.length) runState(0);
  } catch (error) {
    if (!(error instanceof Halt)) throw error;
  }
  return { rows, listing: world.listing.join(), hasCancelled: world.hasCancelled };
}
