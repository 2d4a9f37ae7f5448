/**
 * Seeded random DDL decks that are valid by construction, and use the whole language.
 *
 * There is no loop because each terminal reads only those declared before it, apart from its own lower bits in a
 * ripple. Drivers may conflict and addresses may stray, since the IR gives both a meaning.
 */
import { Random } from '@decksmith/source';
import { Expressions, type Signal, SIGNS } from './random-expression.ts';

/** @param isSmall It has fewer and narrower facilities, and shallower statements. */
export function randomDeck(seed: number, isSmall = false): string {
  return new DeckWriter(new Random(seed), isSmall).write();
}

class DeckWriter {
  private readonly signs;
  private readonly values: Expressions;
  private readonly lines: string[] = [];
  private readonly registers: Signal[] = [];
  private readonly operationSets: string[] = [];
  private heads: string[] = [];
  private count = 0;

  constructor(
    private readonly random: Random,
    private readonly isSmall: boolean,
  ) {
    this.signs = random.pick(SIGNS);
    this.values = new Expressions(random, this.signs, isSmall ? 1 : 2);
  }

  write(): string {
    const { random, lines } = this;
    const modules: string[] = [];
    this.clocks();
    this.times(2, 4, () => this.declare(random.pick(['TE', 'TE', 'LA']), 'I'));
    this.times(2, 5, () => this.registers.push(this.declare(random.pick(['RE', 'RE', 'LA']), 'R')));
    if (this.has(0.4)) this.overlay();
    if (this.has(0.2)) this.element();
    if (this.has(0.4)) this.memory();
    const delay = this.has(0.3) ? this.delay() : undefined;
    this.times(1, 5, () => this.terminal());
    this.times(0, 2, () => this.identifiers());
    if (this.has(0.4)) modules.push(this.module());
    if (delay) lines.push(`<BO> ${delay} = ${this.values.of(1)}.`);

    // What follows may read everything above, and drives only what nothing above reads.
    const late = Array.from({ length: this.between(1, 3) }, () => this.declare('TE', 'O', false));
    if (this.has(0.5)) this.operator();
    this.times(1, 3, () => this.automaton(late));
    // So few statements might leave every output still.
    if (this.isSmall) lines.push(`<AU> ${this.name('AU')}: P: ${this.transfer()}, ${this.transfer()}.`);
    const end = random.pick(['.', '<ENDSY>']);
    return [...modules, '<SY> RANDOM:', ...lines.map((line) => `  ${line}`), end, ''].join('\n');
  }

  private has(probability: number): boolean {
    return this.random.chance(this.isSmall ? probability / 3 : probability);
  }

  private between(least: number, most: number): number {
    const { random } = this;
    return least + (this.isSmall ? +random.chance(0.2) : random.below(most - least + 1));
  }

  private times(least: number, most: number, step: () => unknown): void {
    for (let left = this.between(least, most); left > 0; left--) step();
  }

  private name(stem: string): string {
    return `${stem}${++this.count}`;
  }

  private declare(tag: string, stem: string, readable = true): Signal {
    const { random } = this;
    const width = random.pick(this.isSmall ? [1, 2, 2, 3] : [1, 1, 2, 3, 4, 5, 8, random.chance(0.2) ? 35 : 6]);
    const first = random.below(3);
    const [left, right] = random.pick([
      [1, width],
      [first, first + width - 1],
      [first + width - 1, first],
    ] as const);
    const rows = width > 1 && width < 6 && random.chance(0.15) ? 2 + random.below(2) : undefined;
    const signal = { name: this.name(stem), left, right, rows };
    const range = left === 1 && right === width ? `${width}` : `${left}:${right}`;
    this.lines.push(
      `<${tag}> ${signal.name}${range === '1' && random.chance(0.7) ? '' : `(${rows ? `${rows},` : ''}${range})`}.`,
    );
    if (readable) this.values.signals.push(signal);
    return signal;
  }

  private clocks(): void {
    const [declaration, heads] = this.random.pick<[string, string[]]>([
      ['P', ['P:']],
      ['P', ['P:', '']],
      ['P(1E-6)', ['P:']],
      ['P(2E-6), Q(6E-6)', ['P:', 'Q:']],
      ['P(2E-6)$2$', ['P:', 'P(1):']],
      ['P(3E-6)$3$, Q(2E-6)', ['P:', 'Q:', `P(1)${this.signs.concat}P(3):`]],
    ]);
    this.lines.push(`<TI> ${declaration}.`);
    this.heads = heads;
  }

  private delay(): string {
    const name = this.name('D');
    const cycles = 1 + this.random.below(3);
    this.lines.push(`<DE> ${name}(${this.lines[0]!.includes('E-6') ? `${2 * cycles}E-6` : cycles}).`);
    this.values.signals.push({ name, left: 1, right: 1 });
    return name;
  }

  private overlay(): void {
    const [whole, high, low] = [this.name('R'), this.name('F'), this.name('F')];
    this.lines.push(`<RE> ${whole}(7) = ${high}(0:2)${this.signs.concat}${low}(4:1).`);
    const signals = [
      { name: whole, left: 1, right: 7 },
      { name: high, left: 0, right: 2 },
      { name: low, left: 4, right: 1 },
    ];
    this.values.signals.push(...signals);
    this.registers.push(...signals);
  }

  private element(): void {
    const [output, input] = [this.name('E'), this.name('E')];
    this.lines.push(`<EL> ${this.name('BOX')}(${output}(3): ${input}(2)).`, `<BO> ${input} = ${this.values.of(2)}.`);
    this.values.signals.push({ name: output, left: 1, right: 3 });
  }

  private memory(): void {
    const memory = { name: this.name('M'), width: 1 + this.random.below(5) };
    this.lines.push(`<ME> ${memory.name}(${this.random.pick([3, 4, 6, 8])}:${memory.width}).`);
    this.values.memory = memory;
  }

  private terminal(): void {
    const { random, values, signs } = this;
    const signal = this.declare('TE', 'T', false);
    const { name, left, right, rows } = signal;
    const width = Math.abs(left - right) + 1;
    const step = Math.sign(right - left);
    if (!rows && width > 1 && random.chance(0.3)) {
      const carry = `${name}(${left + step}:${right})${signs.concat}(${values.of(1)})`;
      this.lines.push(`<BO> ${name} = (${values.of(width)}) ${random.pick(['*', '+', '@'])} ${carry}.`);
    } else if (!rows && width > 1 && random.chance(0.2)) {
      this.lines.push(`<BO> [K=${left};${right}] ${name}(K) = ${values.of(1)}.`);
    } else this.lines.push(`<BO> ${name} = ${values.source(width * (rows ?? 1))}.`);
    values.signals.push(signal);
  }

  private identifiers(): void {
    const width = 2 + this.random.below(4);
    const [value, set] = [this.name('V'), this.name('S')];
    this.lines.push(`<ID> ${value} = ${this.values.of(width)}, ${set} = (${this.transfer()}, ${this.transfer()}).`);
    this.values.signals.push({ name: value, left: 1, right: width });
    this.operationSets.push(set);
  }

  private module(): string {
    const { signs, values } = this;
    const [module, output] = [this.name('MOD'), this.name('U')];
    this.lines.push(
      `<TE> ${output}(3).`,
      `<MO> ${module}: ${this.heads[0]!} $IN=(${values.of(3)}), OUT=${output}, W=3$.`,
    );
    values.signals.push({ name: output, left: 1, right: 3 });
    return [
      `<DM> ${module} <IO> ($OUT: $IN). <RE> H($W). <BO> $OUT = H @ $IN.`,
      `  <AU> STEP: <ST> A: H <- $IN, ->B. B: H <- H(2:$W)${signs.concat}H(1), ->A...`,
      '<ENDDM>',
    ].join('\n');
  }

  private operator(): void {
    const name = this.name('OP');
    const { concat } = this.signs;
    this.lines.push(
      `<OP> ${name}(3) $X, Y$ <TE> X(3), Y, C(3). <BO> C = X*C(2:3)${concat}Y, ${name} = X @ C(2:3)${concat}Y..`,
    );
    this.values.operator = name;
  }

  private automaton(terminals: readonly Signal[]): void {
    const { random } = this;
    const name = this.name('AU');
    const family = random.chance(0.25);
    const codes = [0, ...[1, 2, 3, 5, 6].filter(() => this.has(0.5))];
    const states = codes.map((code) => (family ? `${name}S(${code})` : `${name}S${code}`));
    const head = random.pick(this.heads) || (random.chance(0.5) ? `${this.values.of(1)}:` : '');
    const operations = (): string =>
      this.operations(this.isSmall ? 1 : 2, terminals, states, head === 'P:' && this.lines[0]!.includes('$'));
    this.lines.push(
      `<AU> ${name}${random.chance(0.5) ? '(3)' : ''}: ${head} ${random.chance(0.3) ? operations() : ''}`,
      '  <ST>',
    );
    codes.forEach((code, index) => {
      const wait = random.chance(0.3) ? ` ${this.values.of(1)}:` : '';
      this.lines.push(`    ${states[index]!}${family ? '' : `(${code})`}:${wait} ${operations()}.`);
    });
    this.lines.push('  ..');
  }

  private operations(
    depth: number,
    terminals: readonly Signal[],
    states: readonly string[],
    hasPhases: boolean,
  ): string {
    const { random, values } = this;
    const sign = this.signs.condition;
    const inner = (): string => this.operations(depth - 1, terminals, states, hasPhases);
    const otherwise = (): string => (random.chance(0.5) ? `; ${inner()}` : '');
    const one = (): string => {
      const kind = random.below(depth > 0 ? 12 : 8);
      if (kind < 2) return `->${random.pick(states)}`;
      if (kind < 4) return this.assignment(terminals, '=');
      if (kind === 4 && this.operationSets.length) return random.pick(this.operationSets);
      if (kind === 5 && values.memory) return `${values.word()} <- ${values.source(values.memory.width)}`;
      if (kind < 8) return this.transfer();
      if (kind === 8 && hasPhases) return `${sign}P(${1 + random.below(2)})${sign} ${inner()}.`;
      if (kind < 11) return `${sign}${values.of(1)}${sign} ${inner()}${otherwise()}.`;
      return `!${values.of(2)} #0 ${inner()} #${random.pick(['1', '3D2', '1 #2'])} ${inner()}${otherwise()}.`;
    };
    return Array.from({ length: this.between(1, 3) }, one).join(', ');
  }

  private transfer(): string {
    return this.assignment(this.registers, '<-');
  }

  private assignment(signals: readonly Signal[], sign: string): string {
    const { random, values } = this;
    const parts = Array.from({ length: random.chance(0.2) ? 2 : 1 }, () => values.part(random.pick(signals)));
    const width = parts.reduce((sum, part) => sum + part.width, 0);
    return `${parts.map(({ text }) => text).join(this.signs.concat)} ${sign} ${values.source(width, true)}`;
  }
}
