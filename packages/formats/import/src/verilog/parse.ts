/** Modules, declarations, instances, and the `always` blocks that spell flip-flops. */
import { type Shape, shapeText } from '@decksmith/ir';
import { fail, type SourceFile, type Span } from '@decksmith/source';
import { ONE_BIT } from '../circuit.ts';
import { GATES } from '../gates.ts';
import { refuseBehaviour, type Token, Tokens } from './lexer.ts';
import { parseMemoryModel } from './memory-model.ts';
import { checkDepth, parseExpression, parseRange, parseTarget } from './parse-expression.ts';
import type { Arguments, Assignment, Declaration, Expression, Statement, VerilogModule } from './syntax.ts';

const DIRECTIONS = ['input', 'output', 'inout'] as const;
const NET_TYPES = ['wire', 'tri', 'reg', 'supply0', 'supply1'] as const;

/** What the names of one declaration share. */
interface Head {
  readonly direction: Declaration['direction'];
  readonly type: (typeof NET_TYPES)[number] | undefined;
  readonly shape: Shape;
  readonly attributes: VerilogModule['attributes'];
}

export function parseVerilog(file: SourceFile): VerilogModule[] {
  const tokens = new Tokens(file);
  const modules: VerilogModule[] = [];
  while (tokens.next.kind !== 'end') {
    const attributes = parseAttributes(tokens);
    if (tokens.sees('primitive')) refuseBehaviour(tokens.next.span, 'a primitive of your own');
    tokens.expect('module');
    const { text: name, span } = tokens.name("the module's name");
    const module = { name, span, attributes, ports: [], parameters: [], declarations: new Map(), items: [] };
    new ModuleParser(tokens, module).parse();
    modules.push(module);
  }
  return modules;
}

const NO_ATTRIBUTES: VerilogModule['attributes'] = new Map();

function parseAttributes(tokens: Tokens): VerilogModule['attributes'] {
  if (!tokens.sees('(*')) return NO_ATTRIBUTES;
  const attributes = new Map<string, Expression | undefined>();
  while (tokens.accept('(*')) {
    tokens.list(() => attributes.set(tokens.take().text, tokens.accept('=') ? parseExpression(tokens) : undefined));
    tokens.expect('*)');
  }
  return attributes;
}

class ModuleParser {
  private readonly instances = new Map<string, Span>();

  constructor(
    private readonly tokens: Tokens,
    private readonly module: VerilogModule,
  ) {}

  parse(): void {
    const { tokens } = this;
    if (tokens.accept('#')) {
      tokens.expect('(');
      this.parameters(false);
      tokens.expect(')');
    }
    if (tokens.accept('(') && !tokens.accept(')')) this.ports();
    tokens.expect(';');
    while (!tokens.accept('endmodule')) this.item();
  }

  private ports(): void {
    const { tokens, module } = this;
    let head: Head | undefined;
    tokens.list(() => {
      head = this.head(parseAttributes(tokens)) ?? head;
      const name = tokens.name("a port's name");
      module.ports.push(name);
      if (head) this.declare(name, head);
    });
    tokens.expect(')');
  }

  private parameters(isLocal: boolean): void {
    const { tokens } = this;
    let shape = ONE_BIT;
    tokens.list(() => {
      if (tokens.accept(isLocal ? 'localparam' : 'parameter')) shape = this.shape();
      const { text: name } = tokens.name("a parameter's name");
      tokens.expect('=');
      this.module.parameters.push({ name, shape, isLocal, value: parseExpression(tokens) });
    });
  }

  private shape(): Shape {
    const { tokens } = this;
    if (tokens.sees('signed') || tokens.sees('integer')) refuseBehaviour(tokens.next.span, 'a signed value');
    const range = parseRange(tokens);
    return range ? [range] : ONE_BIT;
  }

  private head(attributes: VerilogModule['attributes']): Head | undefined {
    const direction = DIRECTIONS.find((word) => this.tokens.accept(word));
    const type = NET_TYPES.find((word) => this.tokens.accept(word));
    return direction || type ? { direction, type, shape: this.shape(), attributes } : undefined;
  }

  private declare({ text: name, span }: Token, { direction, type, shape, attributes }: Head): void {
    const { tokens } = this;
    const { declarations, items } = this.module;
    const first = declarations.get(name);
    // A port may be declared once for its direction and once for its type.
    if (first && (!first.direction === !direction || shapeText(first.shape) !== shapeText(shape)))
      fail('duplicate-name', span, `${name} is declared twice`, {
        related: [{ span: first.span, message: 'the first is here' }],
        hint: 'remove or rename one',
      });
    const declaration = first ?? { name, span, shape, direction, isClock: false };
    declaration.direction ??= direction;
    declaration.isClock ||= attributes.has('clock');
    declarations.set(name, declaration);

    const target: Expression = { kind: 'name', name, select: undefined, span };
    const init = attributes.get('init');
    if (init) items.push({ kind: 'start', target, value: init });
    if (type === 'supply0' || type === 'supply1') {
      const zero: Expression = { kind: 'number', digits: '0', isSized: true, span };
      const value = type === 'supply0' ? zero : ({ kind: 'unary', operator: '~', operand: zero, span } as const);
      items.push({ kind: 'assign', target, value });
    } else if (tokens.accept('='))
      items.push({ kind: type === 'reg' ? 'start' : 'assign', target, value: parseExpression(tokens) });
  }

  private item(): void {
    const { tokens, module } = this;
    const head = this.head(parseAttributes(tokens));
    const { kind, text, span } = tokens.next;
    if (head) {
      const first = tokens.name("a net's name");
      if (tokens.sees('[')) return void module.items.push(parseMemoryModel(tokens, module, first, head.shape));
      this.declare(first, head);
      while (tokens.accept(',')) this.declare(tokens.name("a net's name"), head);
    } else if (kind === 'name') this.instantiation();
    else if (kind !== 'sign' || !/^[a-z]/.test(text) || text === 'module') tokens.expected('an item or endmodule');
    else if (text === 'always') return this.process();
    else if (text === 'initial') return this.initial();
    else if (text === 'specify') return tokens.skipPast('endspecify');
    else if (text === 'parameter' || text === 'localparam') this.parameters(text === 'localparam');
    else if (GATES.has(text) || text === 'buf' || text === 'not') this.primitives();
    else if (tokens.accept('assign')) {
      this.skipDelay();
      tokens.list(() => module.items.push(this.assignment(['='])));
    } else refuseBehaviour(span, text);
    tokens.expect(';');
  }

  private skipDelay(): void {
    const { tokens } = this;
    if (!tokens.accept('#')) return;
    if (tokens.accept('(')) tokens.skipPast(')');
    else if (tokens.next.kind === 'number') tokens.take();
    else tokens.expected('a delay');
  }

  private assignment(signs: readonly string[]): Assignment {
    const { tokens } = this;
    const target = parseTarget(tokens);
    if (!signs.some((sign) => tokens.accept(sign))) {
      if (tokens.sees('=')) refuseBehaviour(tokens.next.span, 'a blocking assignment');
      tokens.expected(signs[0]!);
    }
    if (signs[0] === '<=') this.skipDelay();
    return { kind: 'assign', target, value: parseExpression(tokens) };
  }

  private primitives(): void {
    const { tokens } = this;
    const { text: gate, span } = tokens.take();
    this.skipDelay();
    tokens.list(() => {
      if (tokens.next.kind === 'name') this.instanceName();
      tokens.expect('(');
      const terminals = tokens.list(() => parseExpression(tokens));
      if (terminals.length < 2) fail('argument-count', span, `${gate} takes an output and at least one input`);
      tokens.expect(')');
      this.module.items.push({ kind: 'primitive', gate, span, terminals });
    });
  }

  private instantiation(): void {
    const { tokens } = this;
    const { text: type, span } = tokens.take();
    if (tokens.sees('@') || /^always_|^logic$/.test(type)) refuseBehaviour(span, type);
    const parameters = tokens.accept('#') ? this.arguments() : NO_ARGUMENTS;
    tokens.list(() => {
      const name = this.instanceName();
      this.module.items.push({ kind: 'instance', type, name, span, parameters, pins: this.arguments() });
    });
  }

  private instanceName(): string {
    const { text, span } = this.tokens.name("the instance's name");
    if (this.tokens.sees('[')) refuseBehaviour(span, 'an array of instances');
    const first = this.instances.get(text);
    if (first)
      fail('duplicate-name', span, `two instances are named ${text}`, {
        related: [{ span: first, message: 'the first is here' }],
        hint: 'rename one',
      });
    this.instances.set(text, span);
    return text;
  }

  private arguments(): Arguments {
    const { tokens } = this;
    const all = new Map<string | number, { span: Span; value: Expression | undefined }>();
    const optional = (): Expression | undefined =>
      tokens.sees(',') || tokens.sees(')') ? undefined : parseExpression(tokens);
    tokens.expect('(');
    if (tokens.accept(')')) return all;
    const isByName = tokens.sees('.');
    tokens.list(() => {
      if (!isByName) return all.set(all.size, { span: tokens.next.span, value: optional() });
      tokens.expect('.');
      const { text, span } = tokens.name('a name');
      if (all.has(text)) fail('duplicate-name', span, `${text} is given twice`);
      tokens.expect('(');
      all.set(text, { span, value: optional() });
      return tokens.expect(')');
    });
    tokens.expect(')');
    return all;
  }

  private process(): void {
    const { tokens } = this;
    const { span } = tokens.take();
    const refuse = (): never => refuseBehaviour(span, 'an always block that does not wait for edges');
    if (!tokens.accept('@') || !tokens.accept('(')) refuse();
    const events = [];
    do {
      const falling = tokens.accept('negedge');
      if (!falling && !tokens.accept('posedge')) refuse();
      events.push({ falling, signal: parseExpression(tokens) });
    } while (tokens.accept('or') || tokens.accept(','));
    tokens.expect(')');
    this.module.items.push({ kind: 'always', span, events, body: this.statements(['<='], 0) });
  }

  private initial(): void {
    this.tokens.take();
    for (const statement of this.statements(['=', '<='], 0)) {
      if (statement.kind === 'if') refuseBehaviour(statement.condition.span, 'a condition in an initial block');
      this.module.items.push({ ...statement, kind: 'start' });
    }
  }

  private statements(signs: readonly string[], depth: number): Statement[] {
    const { tokens } = this;
    checkDepth(tokens, depth);
    parseAttributes(tokens);
    if (tokens.accept(';')) return [];
    if (tokens.accept('begin')) {
      const blocks = [];
      while (!tokens.accept('end')) blocks.push(this.statements(signs, depth + 1));
      return blocks.flat();
    }
    if (tokens.accept('if')) {
      tokens.expect('(');
      const condition = parseExpression(tokens);
      tokens.expect(')');
      const then = this.statements(signs, depth + 1);
      return [
        { kind: 'if', condition, then, otherwise: tokens.accept('else') ? this.statements(signs, depth + 1) : [] },
      ];
    }
    const { kind, text, span } = tokens.next;
    // In an initial block, what follows `#0` is still part of the start.
    if (signs.includes('=') && tokens.accept('#'))
      return tokens.take().text === '0' ? this.statements(signs, depth + 1) : refuseBehaviour(span, text);
    if (kind === 'sign' && /^(case|for|while|#|@)/.test(text)) refuseBehaviour(span, text);
    const assignment = this.assignment(signs);
    tokens.expect(';');
    return [assignment];
  }
}

const NO_ARGUMENTS: Arguments = new Map();
