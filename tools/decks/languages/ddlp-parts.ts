/** Random expressions and actions of DDL-P, each with its meaning as a closure that follows the report step by step. */
import { BINARY, type Binary, bitsOf, COUNTED, joined, numberOf, sum, UNARY, type World } from './ddlp-model.ts';
import type { Dice } from './dice.ts';

export interface Part<T> {
  readonly text: string;
  /** @param values The arguments of the function or operation that it stands in. */
  readonly run: (world: World, values: readonly string[]) => T;
}
type Value = Part<string>;
export type Action = Part<unknown>;

export interface Definition<T> extends Part<T> {
  readonly name: string;
  readonly head: string;
  readonly count: number;
}

/** Each has the bits 1 to 4, in either order, and words 1 to 4 if it has any. */
export interface Facility {
  readonly name: string;
  readonly kind: 'register' | 'memory' | 'terminal';
  readonly descends?: boolean;
  readonly hasWords?: boolean;
}

interface Place extends Value {
  readonly keys: Part<string[]>['run'];
}

const literal = (value: number, length: number): Value => ({
  text: `${length}D${value}`,
  run: () => bitsOf(value, length),
});
const input = (name: 'X' | 'Y'): Value => ({ text: name, run: (world) => world.inputs[name] });
const binary = ([sign, apply]: readonly [string, Binary], a: Value, b: Value): Value => ({
  text: `(${a.text}) ${sign} (${b.text})`,
  run: (world, values) => apply(a.run(world, values), b.run(world, values)),
});

export const list = (actions: readonly Action[]): Action => ({
  text: actions.map(({ text }) => text).join(',\n  '),
  run: (world, values) => actions.forEach(({ run }) => run(world, values)),
});

export class Parts {
  readonly networks: Definition<string>[] = [];
  readonly operations: Definition<unknown>[] = [];
  private formals: string[] = [];

  /** @param isTame No length depends on data, and most states need no order. */
  constructor(
    private readonly dice: Dice,
    private readonly facilities: readonly Facility[],
    private readonly isTame: boolean,
  ) {}

  define<T>(name: string, make: () => Part<T>): Definition<T> {
    this.formals = ['P', 'Q'].slice(0, this.dice.below(Math.min(3, 1 + this.dice.size)));
    const [count, { text, run }] = [this.formals.length, make()];
    const head = count ? `${name}(${this.formals.join()})` : name;
    this.formals = [];
    return { name, count, head, text, run };
  }

  call<T>({ name, count, run }: Definition<T>): Part<T> {
    const actuals = Array.from({ length: count }, () => this.expression(this.dice.size > 1 ? 1 : 0));
    return {
      text: count ? `${name}(${actuals.map(({ text }) => text).join()})` : name,
      run: (world, values) =>
        run(
          world,
          actuals.map((actual) => actual.run(world, values)),
        ),
    };
  }

  /** One case alone runs only for 1. */
  conditional<T>(cases: readonly Part<T>[]): Part<T | undefined> {
    const { dice } = this;
    const selector = dice.chance(0.5) ? input('Y') : this.small(0, dice.between(1, 2));
    const texts = cases.map(({ text }) => text);
    const forms = [
      `CASE ${selector.text} DO ${texts.join(' DO ')} ENDCASE`,
      `^${selector.text}^ ${texts.join('; ')} .`,
      ...(cases.length > 2 ? [] : [`IF ${selector.text} THEN ${texts.join(' ELSE ')} ENDIF`]),
    ];
    const chosen = (value: number) => cases[value - 1] ?? (cases.length > 1 ? cases.at(-1) : undefined);
    return {
      text: dice.pick(forms),
      run: (world, values) => chosen(Number(numberOf(selector.run(world, values))))?.run(world, values),
    };
  }

  expression(depth: number): Value {
    const { dice, formals, networks } = this;
    const choice = depth ? dice.below(11) : 6 + dice.below(4);
    const inner = (): Value => this.expression(depth - 1);
    if (choice < 3) return binary(dice.pick(Object.entries(BINARY)), inner(), inner());
    if (choice === 3) {
      const padded = binary(['CON', joined], literal(dice.below(8), 3), inner());
      return binary(dice.pick(Object.entries(COUNTED)), padded, this.small(1, 2));
    }
    if (choice === 4) {
      const [[sign, apply], { text, run }] = [dice.pick(Object.entries(UNARY)), inner()];
      return { text: `${sign} (${text})`, run: (world, values) => apply(run(world, values)) };
    }
    if (choice === 5) return this.conditional(dice.some(2, 1 + dice.size, inner)) as Value;
    if (choice === 6 && formals.length) {
      const at = dice.below(formals.length);
      return { text: formals[at]!, run: (_, values) => values[at]! };
    }
    if (choice === 10 && networks.length) return this.call(dice.pick(networks));
    if (choice <= 7) return input(dice.pick(['X', 'Y'] as const));
    return choice === 8 && dice.chance(0.5) ? literal(dice.below(64), dice.between(1, 6)) : this.place();
  }

  action(depth: number, targets: readonly Facility[]): Action {
    const { dice, operations, isTame } = this;
    const choice = dice.below(10);
    const inner = (): Action => list(dice.some(1, Math.min(2, dice.size), () => this.action(depth - 1, targets)));
    if (choice < 2 && depth) return this.conditional(dice.some(1, 3, inner));
    if (choice === 2 && operations.length && !isTame) return this.call(dice.pick(operations));
    if (choice === 3 && !isTame && dice.chance(0.3)) {
      const { text, run } = this.place();
      return { text: `OUTPUT(1,${text})`, run: (world, values) => world.listing.push(numberOf(run(world, values))) };
    }
    if (choice === 4 && depth && !isTame && dice.chance(0.5)) return this.loop(this.action(0, targets));
    return this.store(targets, this.expression(dice.below(Math.min(3, 1 + dice.size))));
  }

  /** A store that the input reaches. */
  lively(targets: readonly Facility[]): Action {
    return this.store(targets, binary(['[+]', BINARY['[+]']!], input('X'), this.expression(0)));
  }

  private store(targets: readonly Facility[], source: Value): Action {
    const { dice } = this;
    const isDelayed = targets.some(({ kind }) => kind === 'register') && dice.chance(0.5);
    const allowed = targets.filter(({ kind }) =>
      isDelayed ? kind === 'register' : !this.isTame || kind !== 'register',
    );
    const places = dice.some(1, dice.chance(0.3) ? 2 : 1, () => this.place(allowed.length ? allowed : targets));
    return {
      text: `${places.map(({ text }) => text).join(' CON ')} ${isDelayed ? '<-' : '='} ${source.text}`,
      run: (world, values) => {
        const [right, left] = places.map(({ keys }) => keys(world, values)).reverse();
        const value = source.run(world, values);
        world.store(right!, value, isDelayed);
        if (left) world.store(left, value.slice(0, -right!.length), isDelayed);
      },
    };
  }

  /** Once, and until it has run as often as Y says. Nothing else uses N. */
  private loop({ text, run }: Action): Action {
    const label = `${this.dice.name('L')}OOP`;
    return {
      text: `N = 2D0, ${label}: ${text}, N = (N (+) 1D1) TAIL 2, IF N < Y THEN ->${label} ENDIF`,
      run: (world, values) => {
        for (let round = 0; round === 0 || round < numberOf(world.inputs.Y); round++) run(world, values);
      },
    };
  }

  /** From `least` to `least + 1` for one bit, and to `least + 3` for two. */
  private small(least: number, bits: number): Value {
    const { dice } = this;
    if (dice.chance(dice.size > 1 ? 0.6 : 0.8)) return literal(least + dice.below(2 ** bits), 3);
    const { text, run } = this.expression(0);
    return {
      text: `((2D0 CON (${text})) TAIL ${bits} ) (+) 2D${least}`,
      run: (world, values) => sum(`00${run(world, values)}`.slice(-bits), bitsOf(least, 2)),
    };
  }

  private place(facilities = this.facilities): Place {
    const { name, hasWords, descends } = this.dice.pick(facilities);
    const word = hasWords ? this.small(1, 2) : undefined;
    const field = descends ? [3, 1] : [1, 3];
    const form = this.isTame ? 0 : this.dice.below(4);
    const ends = form === 1 ? [this.small(1, 2)] : form === 2 ? field.map((least) => this.small(least, 1)) : [];
    const subscripts = [word?.text, ends.map(({ text }) => text).join(':')].filter(Boolean);
    const keys: Place['keys'] = (world, values) => {
      const stem = word ? `${name}[${numberOf(word.run(world, values))}]` : name;
      const places = ends
        .map(({ run }) => parseInt(run(world, values), 2))
        .map((bit) => (descends ? 4 - bit : bit - 1));
      const [from = 0, to = places[0] ?? 3] = places;
      return Array.from({ length: to - from + 1 }, (_, at) => `${stem}:${from + at}`);
    };
    const text = subscripts.length ? `${name}[${subscripts.join()}]` : name;
    return { keys, text, run: (world, values) => world.read(keys(world, values)) };
  }
}
