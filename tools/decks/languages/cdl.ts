/** Random CDL decks. A terminal or a bus is read only after all that drives it is written, so there is no loop. */
import { type Dice, type RandomDeck, type Signal, widthOf } from './dice.ts';

export const randomCdl = (dice: Dice): RandomDeck => ({ text: new Writer(dice).write() });

const LAST_COLUMN = 72;
const RELATIONS = ['EQ', 'NE', 'LT', 'LE', 'GT', 'GE'];
const SHIFTS = ['SHL', 'SHR', 'CIL', 'CIR'];

const textOf = ({ name, left, right }: Signal): string => `${name}(${left === right ? left : `${left}-${right}`})`;
const declared = ({ name, left, right }: Signal): string => `${name}(${left}-${right})`;

/** A card breaks only after a sign, where it cannot be taken for the end of a microstatement. */
function cardsOf(text: string, continuation: string): string[] {
  const cards = [' '];
  for (const piece of text.split(/(?<=[,(*+=])/)) {
    if (cards.at(-1)!.length + piece.length > LAST_COLUMN) cards.push(continuation);
    cards[cards.length - 1] += piece;
  }
  return cards;
}

class Writer {
  private readonly declarations: string[] = [];
  private readonly statements: string[] = [];
  private readonly operators: string[] = [];
  private readonly loads: string[] = [];
  private readonly registers: Signal[] = [];
  private signals: Signal[] = [];
  /** Rows of memories and arrays, and conditions on switches. */
  private readonly words: { readonly width: number; readonly text: () => string }[] = [];
  private readonly tests: string[] = [];
  /** Microstatements that need no expression. */
  private readonly commands: string[] = [];
  private operator: string | undefined;
  private clocks = ['P'];

  constructor(private readonly dice: Dice) {}

  write(): string {
    const { dice } = this;
    if (dice.chance(0.3)) this.clocks = ['P(0)', 'P(1)', 'P(2)'].slice(0, dice.between(2, 3));
    this.declarations.push(`CLOCK,${this.clocks.at(-1)!}`);
    dice.some(2, 1 + dice.size, () => this.declare(dice.pick(['REGISTER', 'BUS', 'TERMINAL']), dice.signal('I')));
    dice.some(1, 1 + dice.size, () => this.register());
    if (dice.has(0.15)) this.memory();
    if (dice.has(0.1)) this.array();
    if (dice.has(0.15)) this.ownOperator();
    if (dice.has(0.2)) this.light();
    if (dice.has(0.3)) this.switch();
    dice.some(0, dice.size, () => this.logic());
    if (dice.has(0.15)) this.block();
    for (const register of this.registers) this.statement(`${register.name}=${this.value(widthOf(register))}`);
    for (const { width, text } of this.words) this.statement(`${text()}=${this.value(width)}`);
    dice.some(1, dice.size, () => this.statement(this.microstatements(1)));
    return [
      ...(dice.chance(0.8) ? ['$TRANSLATE'] : []),
      '*MAIN',
      ...this.declarations.flatMap((text) => cardsOf(text, '1')),
      ...this.statements.flatMap((text) => cardsOf(text, '   ')),
      ' END',
      ...this.operators,
      ...(this.loads.length ? ['$SIMULATE', '*LOAD', ...this.loads, '*SIM 8,0'] : []),
      '',
    ].join('\n');
  }

  private declare(kind: string, signal: Signal): Signal {
    this.declarations.push(`${kind},${declared(signal)}`);
    this.signals.push(signal);
    return signal;
  }

  private register(): void {
    const { dice } = this;
    const register = this.declare('REGISTER', dice.signal('R'));
    this.registers.push(register);
    if (dice.chance(0.3)) this.loads.push(` ${register.name}=${dice.bits(widthOf(register))}`);
    if (dice.chance(0.2)) {
      const [field, name] = [dice.field(register), `F${register.name}`];
      this.declarations.push(`SUBREGISTER,${register.name}(${name})=${textOf(field)}`);
      this.words.push({ width: widthOf(field), text: () => dice.pick([name, `${register.name}(${name})`]) });
    }
  }

  private memory(): void {
    const { dice } = this;
    const address = this.declare('REGISTER', dice.signal('A', 2));
    const [name, width] = [dice.name('M'), dice.width()];
    this.declarations.push(`MEMORY,${name}(${address.name})=${name}(0-${dice.between(2, 3)},1-${width})`);
    if (dice.chance(0.5)) this.loads.push(` ${name}(0-1)=${dice.bits(width)},${dice.bits(width)}`);
    const places = ['', `(${address.name})`, `(${address.name})`, '(1)', `(${address.name}.COUNT.)`];
    this.words.push({ width, text: () => name + dice.pick(places) });
  }

  private array(): void {
    const { dice } = this;
    const [name, width, row] = [dice.name('Y'), dice.width(), textOf(dice.field(this.signals[0]!, 2))];
    this.declarations.push(`ARRAY REGISTER,${name}(0-${dice.between(1, 2)},1-${width})`);
    this.words.push({ width, text: () => `${name}(${dice.pick([row, row, '1'])})` });
  }

  /** Of two bits, with a register of its own and an early return. */
  private ownOperator(): void {
    const outer = this.signals;
    const words = this.words.splice(0);
    this.signals = ['U', 'V'].map((name) => ({ name, left: 1, right: 2 }));
    const first = `//W=${this.value(2, 1)}`;
    this.signals.push({ name: 'W', left: 1, right: 2 });
    const body = [first, `//IF(${this.value(1, 1)})THEN(W,RETURN)`, `//${this.value(2, 1)},RETURN`];
    this.operators.push('*OPERATOR,U(1-2).OWN.V(1-2)', ' REGISTER,W(1-2)');
    this.operators.push(...body.flatMap((text) => cardsOf(text, '   ')), ' END');
    this.words.push(...words);
    [this.signals, this.operator] = [outer, 'OWN'];
  }

  private light(): void {
    const name = this.dice.name('L');
    this.declarations.push(`LIGHT,${name}(${this.dice.pick(['OFF,ON', 'ON,OFF', 'OFF,DIM,ON'])})`);
    this.commands.push(`${name}=ON`, `${name}=OFF`);
  }

  private switch(): void {
    const { dice } = this;
    const [name, positions] = [dice.name('S'), dice.pick([['ON'], ['OFF', 'ON'], ['OFF', 'ON', 'FAR']])];
    this.declarations.push(`SWITCH,${name}(${positions.join()})`);
    if (dice.chance(0.8)) this.statements.push(`/${name}(${dice.pick(positions)})/ ${this.microstatements(0)}`);
    this.tests.push(...positions.map((position) => `${name}(${position})`));
    if (positions.length > 1 && dice.chance(0.4)) this.commands.push(`${name}=OFF`);
  }

  private logic(): void {
    const { dice } = this;
    const signal = dice.signal('T');
    const [{ name }, width] = [signal, widthOf(signal)];
    const key = dice.field(dice.pick(this.signals), 2);
    const add = (declaration: string, made: Signal): void => {
      this.declarations.push(declaration);
      this.signals.push(made);
    };
    dice.oneOf(
      () => add(`TERMINAL,${declared(signal)}=${this.value(width)}`, signal),
      () => {
        const right = 2 ** widthOf(key) - 1;
        add(`DECODER,${name}(0-${right})=${textOf(key)}`, { name, left: 0, right });
      },
      () => {
        const inputs = [`${name}A`, `${name}B`];
        this.declarations.push(...inputs.map((input) => `TERMINAL,${input}(1-${width})=${this.value(width, 1)}`));
        this.declarations.push(`TERMINAL,${name}K=${this.value(1, 0)}`);
        this.declarations.push(`DATA SELECTOR,${name}(${name}K)=${name}(${inputs.join()})`);
      },
      () => {
        const field = dice.field(signal);
        this.declarations.push(`PARTITION,${name}(${name}P)=${textOf(field)}`);
        this.statement(`${name}=${this.value(width, 1)}`);
        this.statement(`${name}P=${this.value(widthOf(field), 1)}`);
        add(`BUS,${declared(signal)}`, signal);
      },
    );
  }

  private block(): void {
    const name = this.dice.name('B');
    this.declarations.push(`BLOCK,${name}(${this.microstatements(0)})`);
    this.commands.push(`DO/${name}`);
    this.statement(`DO/${name}`);
  }

  private statement(microstatements: string): void {
    const { dice } = this;
    const test = dice.chance(0.6) ? [`(${this.value(1, dice.below(2))})`] : [];
    const label = [...test, ...(test.length && dice.chance(0.1) && !this.tests.length ? [] : [dice.pick(this.clocks)])];
    this.statements.push(`/${label.join('*')}/ ${microstatements}`);
  }

  private microstatements(depth: number): string {
    const { dice } = this;
    const inner = (): string => this.microstatements(depth - 1);
    const store = (): string => {
      const fields = dice.shuffled([...this.registers]).map((register) => dice.field(register));
      const targets = fields.slice(0, dice.chance(0.2) ? 2 : 1);
      const width = targets.reduce((sum, target) => sum + widthOf(target), 0);
      const source = dice.chance(0.2) ? this.constant(width) : this.value(dice.chance(0.2) ? dice.width() : width, 1);
      return `${targets.map(textOf).join('-')}=${source}`;
    };
    const one = (): string =>
      dice.oneOf(
        store,
        this.commands.length > 0 && (() => dice.pick(this.commands)),
        depth > 0 && (() => `IF(${this.value(1, 1)})THEN(${inner()})${dice.chance(0.5) ? `ELSE(${inner()})` : ''}`),
      );
    return dice.some(1, 2, one).join();
  }

  private constant(width: number): string {
    const value = this.dice.bits(width);
    return this.dice.pick([`${value}`, `;${value.toString(2)}`, `:${value.toString(16).toUpperCase()}`]);
  }

  private value(width: number, depth = this.dice.between(1, 2)): string {
    const { dice } = this;
    const bits = (): string => dice.fields(this.signals, width).map(textOf).join('-');
    const words = this.words.filter((word) => word.width === width);
    if (words.length && dice.chance(0.3)) return dice.pick(words).text();
    if (width === 1 && this.tests.length && dice.chance(0.2)) return dice.pick(this.tests);
    if (depth === 0) return bits();
    const inner = (size = width): string => `(${this.value(size, depth - 1)})`;
    const operand = (size = width): string => (dice.chance(0.25) ? this.constant(size) : inner(size));
    const [part, other] = [dice.between(1, Math.max(1, width - 1)), dice.width()];
    return dice.oneOf(
      bits,
      () => `${inner()}'`,
      () => `${inner()}.${dice.pick(['COUNT', 'DEC', 'CNTUP', 'CNTDN', ...SHIFTS])}.`,
      () => `${inner()}${dice.pick(['*', '+', '.ERA.'])}${operand()}`,
      () => `${inner()}.${dice.pick(['ADD', 'SUB'])}.${operand(dice.between(1, width))}`,
      () => `${inner()}.${dice.pick(['DIV', ...SHIFTS])}.${inner(dice.between(1, 2))}`,
      () => `(IF${inner(1)}THEN${inner()}ELSE${inner()})`,
      width > 1 && (() => `${inner(part)}${dice.pick(['-', '.MPY.'])}${inner(width - part)}`),
      width === 1 && (() => `${inner(other)}.${dice.pick(RELATIONS)}.${operand(other)}`),
      width === 2 && this.operator !== undefined && (() => `${inner()}.${this.operator!}.${inner()}`),
    );
  }
}
