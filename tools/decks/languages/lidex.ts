/** Random LIDEX systems. What decides a bus reads none, and a unit's loop has a bound. */
import { type Dice, type RandomDeck, type Signal, widthOf } from './dice.ts';

const RELATIONS = ['==', '<>', '<', '<=', '>', '>='];

const declared = ({ name, left, right }: Signal): string => `${name}|${left}:${right}|`;
const textOf = (field: Signal): string => (widthOf(field) > 1 ? declared(field) : `${field.name}|${field.left}|`);
const clause = (word: string, items: readonly string[]): string[] =>
  items.length ? [`${word} ${items.join(', ')} end;`] : [];

export function randomLidex(dice: Dice): RandomDeck {
  const units: string[] = [];
  const parts = dice.has(0.25) ? [unitOf(dice, units)] : [];
  const inner = dice.has(0.2) ? new Module(dice, units) : undefined;
  if (inner) parts.push(inner.write('stage'));
  parts.push(new Module(dice, units).write('main', inner));
  return { text: ['system random;', `const few = ${dice.between(1, 3)} end;`, ...parts, 'end.', ''].join('\n') };
}

class Values {
  /** Elements of arrays, with their subscripts to come. */
  readonly arrays: string[] = [];

  constructor(
    private readonly dice: Dice,
    readonly signals: readonly Signal[],
    private readonly units: readonly string[],
  ) {}

  element(): string {
    const { dice } = this;
    return `${dice.pick(this.arrays)}(${dice.chance(0.2) ? 1 : this.carrier()})`;
  }

  carrier(signals = this.signals): string {
    const signal = this.dice.pick(signals);
    return this.dice.chance(0.7) ? signal.name : textOf(this.dice.field(signal));
  }

  test(): string {
    const { dice } = this;
    return dice.chance(0.5) ? this.of(0) : `${this.of(0)} ${dice.pick(RELATIONS)} ${this.operand(0)}`;
  }

  of(depth: number): string {
    const { dice } = this;
    if (depth === 0) return this.arrays.length && dice.chance(0.25) ? this.element() : this.carrier();
    const inner = (): string => `(${this.of(depth - 1)})`;
    const binary = (signs: readonly string[]): string => `${inner()} ${dice.pick(signs)} ${this.operand(depth - 1)}`;
    return dice.oneOf(
      () => dice.pick(['not ', '- ', '']) + inner(),
      () => binary(['+', '-']),
      () => binary(['and', 'or', 'xor']),
      () => binary(RELATIONS),
      () => `${inner()} ${dice.pick(['shl', 'shr'])} (${this.carrier()} and ${dice.pick([1, 3])})`,
      depth === 1 && (() => `${inner()} ${dice.pick(['*', '/', '%'])} (${this.carrier()} ${dice.pick(['+', 'or'])} 1)`),
      this.units.length > 0 && (() => `${dice.pick(this.units)}${inner()}`),
    );
  }

  private operand(depth: number): string {
    const { dice } = this;
    return dice.chance(0.3) ? dice.pick(['few', '1', '2', '$3']) : `(${this.of(depth)})`;
  }
}

function unitOf(dice: Dice, units: string[]): string {
  const [result, formal] = [dice.signal('u', dice.width(), false), dice.signal('p', dice.between(2, 3), false)];
  const values = new Values(dice, [formal, result], []);
  const [{ name }, x] = [result, formal.name];
  const update = `${name} := ${values.of(1)}`;
  const steps = dice.pick([
    `: ${name} := ${x}; : (${update})[${values.test()}]`,
    `again: (${update}, ${x} := ${x} shr 1, -> again)[${x} <> 0]; : ${name} := ${name} + 1`,
    `again: ${name} := (${values.of(1)}) + ${x}, i := i + 1, (-> again)[i < 1]`,
  ]);
  units.push(name);
  const head = `unit ${name}(${declared(formal)})|${result.left}:${result.right}|;`;
  return [head, 'var i|0:1| end;', `behavior ${steps} end;`, 'end;'].join('\n');
}

interface Bus extends Signal {
  readonly type: string;
}

class Module {
  /** Another module may connect to these. It drives the first, and may drive the second too. */
  readonly given: Bus;
  readonly driven: Bus;
  readonly registers: Signal[];

  constructor(
    private readonly dice: Dice,
    private readonly units: readonly string[],
  ) {
    const bus = (stem: string): Bus => ({ ...this.signal(stem), type: dice.pick(['zerobus', 'zerobus', 'onebus']) });
    [this.given, this.driven] = [bus('x'), bus('b')];
    this.registers = dice.some(1, 1 + dice.size, () => this.signal('r'));
  }

  write(name: string, inner?: Module): string {
    const { dice, registers, given, driven } = this;
    const inputs = name === 'main' ? [this.signal('i')] : [];
    const buses = [given, driven, ...(inner ? [inner.given, inner.driven] : [])];
    const structure = [
      `var ${[...registers, ...inputs].map(declared).join(', ')};`,
      ...buses.map((bus) => `${bus.type} ${declared(bus)};`),
    ];
    const alias = dice.chance(0.2) ? dice.field(registers[0]!) : undefined;
    const aliased = alias && { name: dice.name('a'), left: 0, right: widthOf(alias) - 1 };
    const targets = [...registers, ...(aliased ? [aliased] : [])];
    const early = new Values(dice, [...targets, ...inputs], this.units);
    const late = new Values(dice, [...early.signals, ...buses], this.units);
    const initial = registers.flatMap((one) => (dice.chance(0.3) ? `${one.name} := ${dice.bits(widthOf(one))}` : []));
    const labels = dice.some(1, 1 + dice.size, () => dice.name('s'));
    const guarded = (command: string, values = late): string =>
      dice.chance(0.3) ? `(${command})[${values.test()}]` : command;
    const depth = (): number => dice.between(1, Math.min(2, dice.size));

    const commands = [
      ...registers.map((register) => guarded(`${register.name} := (${late.of(1)}) xor ${given.name}`)),
      ...[driven, ...(inner ? [inner.given] : [])].map((bus) => guarded(`${bus.name} = ${early.of(1)}`, early)),
    ];
    if (dice.has(0.2)) {
      const array = dice.name('m');
      structure.push(`var ${array}(${dice.below(2)}:${dice.between(2, 3)})|0:${dice.below(2)}|;`);
      for (const values of [early, late]) values.arrays.push(array);
      commands.push(`${late.element()} := ${late.of(1)}`, `${late.carrier(targets)} := ${late.element()}`);
      if (dice.chance(0.5)) initial.push(`${array}(1) := 1`);
    }
    const extra = (): string =>
      dice.oneOf(
        () => guarded(`${late.carrier(targets)} := ${late.of(depth())}`),
        () => guarded(`${early.carrier([driven])} = ${early.of(depth())}`, early),
        () => `(-> ${dice.pick(labels)})[${late.test()}]`,
        dice.chance(0.2) && (() => `(${dice.pick(['stop', `dump(${registers[0]!.name})`])})[${late.test()}]`),
      );
    const steps = labels.map((_, at): string[] => (at === labels.length - 1 ? [`-> ${labels[0]!}`] : []));
    for (const command of [...commands, ...dice.some(1, dice.size, extra)]) dice.pick(steps).push(command);

    const connections: string[] = [];
    if (inner) {
      const last = dice.below(Math.min(2, dice.size));
      const links = [inner.given, inner.driven].map((bus) => `${bus.name} = part(k).${bus.name}`);
      structure.unshift(`mod part(0:${last}) of stage;`);
      connections.push(`for k : 0 to ${last} do begin ${links.join(', ')} end`);
    }
    const cycle = dice.chance(0.25) ? dice.between(2, 3) : undefined;
    const stepOf = (step: readonly string[], at: number): string =>
      `  ${labels[at]!}: ${cycle && dice.chance(0.3) ? 'phase 1 : : ' : ''}${step.join(',\n    ') || 'nop'}`;
    return [
      `module ${name}(${given.name}, ${driven.name});`,
      `structure\n  ${structure.join('\n  ')}\nend;`,
      ...clause('alias', alias && aliased ? [`${declared(aliased)} = ${textOf(alias)}`] : []),
      ...clause('connection', connections),
      ...clause('initialize', initial),
      `behavior${cycle ? ` (cycle ${cycle})` : ''}\n${steps.map(stepOf).join(';\n')}\nend;`,
      'end;',
    ].join('\n');
  }

  private signal(stem: string): Signal {
    return this.dice.signal(stem, this.dice.width(), false);
  }
}
