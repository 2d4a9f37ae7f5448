/** Random ISPS descriptions. A procedure calls only those before it, and jumps only to labels that are active. */
import { type Dice, type RandomDeck, type Signal, widthOf } from './dice.ts';

export const randomIsps = (dice: Dice): RandomDeck => ({ text: new Writer(dice).write() });

const SHIFTS = ['SL0', 'SL1', 'SLD', 'SLR', 'SR0', 'SR1', 'SRD', 'SRR'];
const RELATIONS = ['EQL', 'NEQ', 'LSS', 'LEQ', 'GTR', 'GEQ', 'TST'];

const textOf = ({ name, left, right }: Signal): string => `${name}<${left === right ? left : `${left}:${right}`}>`;
const declared = ({ name, left, right }: Signal): string => `${name}<${left}:${right}>`;

class Writer {
  private readonly declarations: string[] = [];
  private readonly inputs: Signal[];
  private readonly registers: Signal[];
  /** What the present procedure may assign beside the registers. */
  private own: Signal[] = [];
  private labels: string[] = [];
  private readonly memories: string[] = [];
  private readonly functions: string[] = [];
  private readonly calls: (() => string)[] = [];

  constructor(private readonly dice: Dice) {
    this.inputs = dice.some(2, 1 + dice.size, () => dice.signal('I'));
    this.registers = dice.some(1, 1 + dice.size, () => dice.signal('R'));
    this.declarations.push(...[...this.inputs, ...this.registers].map(declared));
  }

  write(): string {
    const { dice } = this;
    const first = this.registers.map(({ name }) => `${name} = (${this.value(1)}) XOR ${dice.pick(this.inputs).name}`);
    if (dice.has(0.2)) this.overlay();
    if (dice.has(0.2)) first.push(this.memory());
    if (dice.has(0.1)) this.macro();
    if (dice.has(0.15)) first.push(this.function());
    if (dice.has(0.25)) first.push(this.procedure());
    if (dice.has(0.12)) first.push(this.process());
    const repeats = dice.chance(0.5);
    this.labels = [];
    const body = dice.shuffled([...first, ...dice.some(1, dice.size, () => this.action(1))]).join(' NEXT\n  ');
    const main = `run {MAIN} := BEGIN\n  ${repeats ? `REPEAT BEGIN ${body} END` : `${body} NEXT RESTART run`}\n  END`;
    const arithmetic = dice.pick(['', '{US}', '{US}', '{US}', '{OC}', '{SM}']);
    return `Random := BEGIN\n** All ** ${arithmetic}\n${[...this.declarations, main].join(',\n')}\nEND\n`;
  }

  private overlay(): void {
    const { dice } = this;
    const parts = this.registers.slice(0, 2).map((register) => dice.field(register));
    const overlay = dice.signal(
      'V',
      parts.reduce((sum, part) => sum + widthOf(part), 0),
    );
    this.declarations.push(`${declared(overlay)} := ${parts.map(textOf).join('@')}`);
    this.registers.push(overlay);
  }

  private memory(): string {
    const { dice } = this;
    const [name, width, view] = [dice.name('M'), dice.between(1, 2), dice.name('W')];
    this.declarations.push(`${name}[0:3]<1:${width}>`);
    this.memories.push(name);
    if (dice.chance(0.3)) {
      this.declarations.push(`${view}[0:1]<${2 * width - 1}:0> := ${name}[0:3]`);
      this.memories.push(view);
    }
    return `${this.word()} = ${this.value(1)}`;
  }

  private macro(): void {
    const name = this.dice.name('BUMP');
    this.declarations.push(`MACRO ${name}(X) := |X = X + ${this.constant()}|`);
    this.calls.push(() => `${name}(${this.dice.pick(this.registers).name})`);
  }

  private define(head: string, name: string, own: Signal[], last: () => string[] = () => []): void {
    [this.own, this.labels] = [own, [name]];
    this.declarations.push(`${head} := BEGIN\n  ${[this.action(1), ...last()].join(' NEXT\n  ')}\n  END`);
    [this.own, this.labels] = [[], []];
  }

  private function(): string {
    const { dice } = this;
    const [result, formal] = [dice.signal('F'), dice.signal('P')];
    const head = `${result.name}(${declared(formal)})<${result.left}:${result.right}>`;
    this.define(head, result.name, [formal], () => [`${result.name} = ${this.value(1)}`]);
    this.functions.push(result.name);
    return `${this.target()} = ${result.name}(${this.value(0)})`;
  }

  private procedure(): string {
    const { dice } = this;
    const [name, actual, isReference] = [dice.name('DO'), dice.pick(this.registers), dice.chance(0.4)];
    const formal = dice.signal('P', widthOf(actual));
    const head = `${name}(${declared(formal)}${isReference ? ' {REF}' : ''})${dice.maybe(0.2, ' {CRITICAL}')}`;
    this.define(head, name, [formal], () => [`${this.target()} = ${formal.name} + ${this.value(0)}`]);
    const call = (): string => `${name}(${isReference ? actual.name : this.value(0)})`;
    this.calls.push(call, call);
    return call();
  }

  /** It shares only the registers, since a procedure has one activation. */
  private process(): string {
    const name = this.dice.name('TASK');
    const [calls, functions] = [this.calls.splice(0), this.functions.splice(0)];
    this.define(`${name} {PROCESS}`, name, [], () => [this.pause(), this.transfer()]);
    this.calls.push(...calls);
    this.functions.push(...functions);
    return `${name}()`;
  }

  private pause(): string {
    const { dice } = this;
    return dice.chance(0.5) ? `WAIT(${dice.pick(this.inputs).name})` : `DELAY(${dice.between(1, 2)})`;
  }

  private action(depth: number): string {
    const { dice, labels } = this;
    const inner = (): string =>
      `BEGIN ${dice.some(1, 2, () => this.action(depth - 1)).join(dice.pick([' NEXT ', ' NEXT ', '; ']))} END`;
    const labelled = (): string => {
      const name = dice.name('L');
      labels.push(name);
      const body = `${this.transfer()} NEXT ${jump()} NEXT ${this.action(depth - 1)}`;
      labels.pop();
      return `${name} := BEGIN ${body} END`;
    };
    const jump = (): string =>
      `(IF ${this.inputBit()} => ${dice.pick(['LEAVE', 'LEAVE', 'RESTART'])} ${dice.pick(labels)})`;
    const decode = (): string => {
      const selectors = dice.pick([
        ['', ''],
        ['0 := ', '1:2 := ', 'OTHERWISE := '],
        ["'1? := ", '[0,1] := '],
      ]);
      const subject = `(${this.value(0)}@${this.inputBit()})<${selectors[0] ? '1:0' : '0'}>`;
      return `DECODE ${subject} => BEGIN ${selectors.map((selector) => selector + this.action(0)).join(', ')} END`;
    };
    const transfer = (): string => this.transfer();
    return dice.oneOf(
      transfer,
      transfer,
      this.calls.length > 0 && (() => dice.pick(this.calls)()),
      labels.length > 0 && jump,
      dice.chance(0.3) && (() => this.pause()),
      dice.chance(0.05) && (() => `(IF ${this.inputBit()} AND ${this.inputBit()} AND ${this.value(0)} => STOP())`),
      depth > 0 && (() => `(IF ${this.value(1)} => ${inner()})`),
      depth > 0 && decode,
      depth > 0 && labelled,
    );
  }

  private inputBit(): string {
    return textOf(this.dice.field(this.dice.pick(this.inputs), 1));
  }

  private transfer(): string {
    const { dice } = this;
    const apart = dice.shuffled(this.registers.filter(({ name }) => name.startsWith('R'))).slice(0, 2);
    const target = dice.chance(0.2) ? apart.map((register) => textOf(dice.field(register))).join('@') : this.target();
    return `${target} ${dice.pick(['=', '=', '_', '<-', '<='])} ${this.value(dice.between(1, dice.size > 1 ? 2 : 1))}`;
  }

  private target(): string {
    return this.place([...this.registers, ...this.own]);
  }

  private word(): string {
    const { dice } = this;
    return `${dice.pick(this.memories)}[${dice.chance(0.2) ? dice.below(2) : dice.pick(this.inputs).name}]`;
  }

  private place(signals: readonly Signal[]): string {
    const { dice } = this;
    const signal = dice.pick(signals);
    if (this.memories.length && dice.chance(0.2)) return this.word();
    if (dice.chance(0.1)) return `${signal.name}<${dice.pick(this.inputs).name}>`;
    return dice.chance(0.6) ? signal.name : textOf(dice.field(signal));
  }

  private constant(): string {
    const value = this.dice.below(8);
    return this.dice.pick([`${value}`, `'${value.toString(2)}`, `#${value}`, `"${value}`]);
  }

  private value(depth: number): string {
    const { dice } = this;
    if (depth === 0) return this.place([...this.inputs, ...this.registers, ...this.own]);
    const inner = (): string => `(${this.value(depth - 1)})`;
    const binary = (signs: readonly string[], qualifier = ''): string =>
      `${inner()} ${dice.pick(signs)}${qualifier} ${dice.chance(0.2) ? this.constant() : inner()}`;
    const qualifier = dice.maybe(0.2, dice.pick(['{TC}', '{OC}', '{SM}', '{US}']));
    return dice.oneOf(
      () => dice.pick(['NOT ', '-{TC} ', '']) + inner(),
      () => binary(['AND', 'OR', 'XOR', 'EQV', '@']),
      () => binary(['+', '-'], qualifier),
      () => binary(RELATIONS, qualifier),
      () => binary(SHIFTS),
      depth === 1 && dice.chance(0.5) && (() => binary(['*', '/', 'MOD'], qualifier)),
      dice.chance(0.2) && (() => `(${this.target()} = ${inner()})`),
      this.functions.length > 0 && (() => `${dice.pick(this.functions)}${inner()}`),
    );
  }
}
