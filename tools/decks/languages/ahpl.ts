/**
 * Random AHPL decks. A line is read only after all that drives it is written. A step with no delay drives no such
 * line and leads only to steps that have one, so there is no loop.
 */
import { type Dice, type RandomDeck, type Signal, widthOf } from './dice.ts';

const RELATIONS = ['EQ', 'NE', 'GT', 'GE', 'LT', 'LE'];

const textOf = ({ name, left, right }: Signal): string => `${name}[${left === right ? left : `${left}:${right}`}]`;
const declared = ({ name, left, right }: Signal): string => `${name}[${left}:${right}]`;

export function randomAhpl(dice: Dice): RandomDeck {
  const external = dice.some(2, 1 + dice.size, () => dice.signal('X'));
  const unit = dice.has(0.2) ? unitOf(dice) : undefined;
  const first = new Module(dice, external, [], unit !== undefined);
  const modules = [first.write(true)];
  if (dice.has(0.12)) modules.push(new Module(dice, external, first.outputs, unit !== undefined).write(false));
  return { text: [...(unit ? [unit] : []), ...modules, ''].join('\n') };
}

/** A ripple of random gates, as wide as its parameter says. */
function unitOf(dice: Dice): string {
  const gate = (): string => dice.pick(['&', '+', '@']);
  return `UNIT: CHAIN(A; B) {N}.
  INPUTS: A[N]; B.
  OUTPUTS: Y[N].
  CTERMS: T[N].
  FOR I = N - 1 TO 0 CONSTRUCT
    IF I = N - 1 THEN T[I] = A[I] ${gate()} B ELSE T[I] = T[I + 1] ${gate()} ${dice.maybe(0.5, '^')}A[I] FI
  ROF.
  Y = T ${gate()} A.
END.`;
}

class Module {
  readonly outputs: Signal[];
  private readonly signals: Signal[];
  private readonly registers: Signal[];
  private readonly declarations: string[] = [];
  private readonly units = new Set<string>();
  private matrix: { readonly name: string; readonly width: number; readonly isMemory: boolean } | undefined;

  constructor(
    private readonly dice: Dice,
    private readonly external: readonly Signal[],
    private readonly inputs: readonly Signal[],
    private readonly hasChain: boolean,
  ) {
    this.registers = dice.some(1, 1 + dice.size, () => dice.signal('R'));
    this.outputs = dice.some(1, dice.size, () => dice.signal('O'));
    this.signals = [...external, ...inputs, ...this.registers];
  }

  write(declaresExternal: boolean): string {
    const { dice, registers, outputs, signals } = this;
    const count = dice.between(1, 2 + dice.size);
    const steps = Array.from({ length: count }, (): string[] => []);
    const isInstant = steps.map((_, at) => at % 2 === 1 && dice.chance(0.25));
    const always: string[] = [];
    const anywhere = (operation: string): unknown => dice.pick([...steps, always]).push(operation);

    if (declaresExternal) this.declare(dice.pick(['EXINPUTS', 'EXBUSES']), this.external);
    this.declare('INPUTS', this.inputs);
    this.declare('MEMORY', registers);
    this.declare('OUTPUTS', outputs);
    if (dice.has(0.2)) {
      this.matrix = { name: dice.name('M'), width: dice.width(), isMemory: dice.chance(0.7) };
      const { name, width, isMemory } = this.matrix;
      this.declarations.push(`MEMORY: ${name}<2>[${width}].`);
      anywhere(`${name} * DCD(${this.value(1, 0)}) <= ${this.value(width, 1)}`);
      if (!isMemory) anywhere(`${name}<1>[0] <= ${this.value(1, 1)}`);
    }
    if (dice.has(0.15)) {
      const name = dice.name('T');
      this.declarations.push(`ONESHOTS: ${name}${dice.pick(['', '(2)', '(3)'])}.`);
      anywhere(`${name} <= ${this.value(1, 1)}`);
      signals.push({ name, left: 0, right: 0 });
    }
    for (const bus of dice.some(0, dice.size, () => dice.signal('B'))) {
      this.declare('BUSES', [bus]);
      const places = [always, ...steps.filter((_, at) => !isInstant[at])];
      dice.some(1, 2, () => dice.pick(places).push(this.connection(bus)));
      signals.push(bus);
    }
    for (const register of registers) anywhere(`${register.name} <= ${this.value(widthOf(register))}`);
    for (const output of outputs) anywhere(this.connection(output));
    dice.some(0, dice.size, () => anywhere(this.transfer()));

    const numbers = steps.map((_, at) => at + 1);
    const delayed = numbers.filter((number) => !isInstant[number - 1]);
    const body = steps.map((operations, at) => {
      const branch = this.branch(isInstant[at] ? delayed : numbers, at + 1, count);
      const all = [...operations, ...branch];
      return `${at + 1} ${isInstant[at] ? 'NODELAY ' : ''}${all.length ? all.join(';\n  ') : 'NULL'}.`;
    });
    const reset = `CONTROLRESET(${dice.chance(0.15) ? `${this.value(1, 0)})/(` : ''}1)`;
    return [
      `AHPL MODULE: ${dice.name('PART')}.`,
      ...[...this.declarations, ...this.units].map((line) => `  ${line}`),
      ...body,
      'ENDSEQUENCE',
      `  ${[reset, ...always].join(';\n  ')}.`,
      'END.',
    ].join('\n');
  }

  private declare(type: string, signals: readonly Signal[]): void {
    if (signals.length) this.declarations.push(`${type}: ${signals.map(declared).join('; ')}.`);
  }

  /** The last step always leads back, so control goes on. */
  private branch(targets: readonly number[], own: number, last: number): string[] {
    const { dice } = this;
    const [test, width] = [`(${this.value(1, 1)})`, dice.width()];
    const target = (): number => dice.pick(targets);
    if (own === last) return [dice.pick(['=> (1)', `=> (${test}, ^${test})/(1, ${target()})`])];
    return dice.oneOf(
      () => [],
      () => [`=> ${test}/(${target()})`],
      () => [`=> (${this.value(2, 1)})/(${target()}, ${target()})`],
      () => [`=> ${dice.pick(RELATIONS)}(${this.value(width, 0)}; ${this.value(width, 0)})(${target()})`],
      targets.includes(own + 1) && (() => [`=> (${own + 1}, ${target()})`]),
      own > 1 && dice.chance(0.1) && (() => ['DEAD END']),
    );
  }

  private connection(line: Signal): string {
    const value = this.value(widthOf(line));
    return `${line.name} = ${this.dice.chance(0.2) ? `(${value}) * (${this.value(1, 0)})` : value}`;
  }

  private transfer(): string {
    const { dice } = this;
    const [first, second] = dice.shuffled([...this.registers]).map((register) => dice.field(register));
    const [target, width] = [textOf(first!), widthOf(first!)];
    const [sum, alike] = [width + (second ? widthOf(second) : 0), second && widthOf(second) === width];
    return dice.oneOf(
      () => `${target} * (${this.value(1, 1)}) <= ${this.value(width, 1)}`,
      () => `${target} <= ((${this.value(width, 1)}) ! (${this.value(width, 0)})) * (${this.value(2, 0)})`,
      () => `${target} <= ${dice.bits(width)}`,
      second && (() => `${target}, ${textOf(second)} <= ${this.value(sum, 1)}`),
      alike && (() => `(${target} ! ${textOf(second!)}) * (${this.value(2, 0)}) <= ${this.value(width, 1)}`),
    );
  }

  private value(width: number, depth = this.dice.between(1, 2)): string {
    const { dice, matrix } = this;
    const bits = (): string => dice.fields(this.signals, width).map(textOf).join(', ');
    if (matrix?.width === width && dice.chance(0.4))
      return dice.pick([`BUSFN(${matrix.name}; DCD(${textOf(dice.field(this.signals[0]!, 1))}))`, `${matrix.name}<1>`]);
    if (depth === 0) return bits();
    const inner = (size = width): string => `(${this.value(size, depth - 1)})`;
    const digits = (): string => [...dice.bits(width).toString(2).padStart(width, '0')].join();
    const constant = (): string => dice.pick([`${width}$${dice.bits(width)}`, `\\${digits()}\\`]);
    const gate = dice.pick(['&', '+', '@']);
    const chain = (): string => {
      this.units.add(`CLUNITS: LINK${'ABCDEFGHIJKLMNOP'[width]!}[${width}] <: CHAIN{${width}}.`);
      return `LINK${'ABCDEFGHIJKLMNOP'[width]!}(${inner()}; ${inner(1)})`;
    };
    return dice.oneOf(
      bits,
      () => `${dice.pick(['^', '~'])}${inner()}`,
      () => `${inner()} ${gate} ${inner(dice.chance(0.2) ? 1 : width)}`,
      () => `${inner()} ${gate} ${constant()}`,
      () => `${dice.pick(['INC', 'DEC'])}${inner()}`,
      () => `ADD[1:${width}](${inner()}; ${inner()}${dice.chance(0.3) ? `; ${inner(1)}` : ''})`,
      () => `(${inner()}, ${inner(1)})[${dice.pick([`1:${width}`, `${width - 1}:0`])}]`,
      width === 1 && (() => `${gate}/${inner(dice.between(2, 4))}`),
      width === 1 && (() => `${dice.pick(RELATIONS)}(${inner(dice.width())}; ${inner(dice.width())})`),
      (width === 2 || width === 4) && (() => `DCD${inner(width / 2)}`),
      this.hasChain && chain,
    );
  }
}
