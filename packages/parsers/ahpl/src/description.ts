/** Gathers statements into modules and units. */
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, didYouMean, fail, type SourceFile } from '@decksmith/source';
import { failNoPeriod, failTwice } from './errors.ts';
import { phraseAt, type Token, tokenize } from './lexer.ts';
import { Outline, type Sentence } from './outline.ts';
import { parse, parseConnections, parseOperations } from './parse.ts';
import type { Branch, Declaration, DeclarationType, Description, Module, Operation, Step, Unit } from './syntax.ts';

const TYPES = new Map<string, DeclarationType>([
  ...(['MEMORY', 'INPUTS', 'OUTPUTS', 'BUSES', 'EXINPUTS', 'EXBUSES', 'ONESHOTS', 'CLUNITS'] as const).map(
    (type) => [type, type] as const,
  ),
  ['BUSSES', 'BUSES'],
  ['CTERMS', 'BUSES'],
  ['EXBUSSES', 'EXBUSES'],
]);
const LATER_TYPES = /^(LABELS|PULSES|FNREGS?|FNREGISTERS|TRIBUSS?ES|COMBUSS?ES|PINS)$/;

export function readDescription(file: SourceFile, diagnostics: DiagnosticList): Description {
  return new Reader(new Outline(tokenize(file, diagnostics)), diagnostics).read();
}

class Reader {
  private readonly modules: Module[] = [];
  private readonly units: Unit[] = [];
  /** A statement that ended what was being read, and belongs to what comes next. */
  private pending: Sentence | undefined;

  constructor(
    private readonly outline: Outline,
    private readonly diagnostics: DiagnosticList,
  ) {}

  read(): Description {
    const { modules, units, outline } = this;
    let isAstray = false;
    while (this.pending || !outline.isAtCard(false)) {
      const sentence = this.next();
      if (!sentence) break;
      const { kind, head } = sentence;
      if (kind === 'module') this.readModule(sentence);
      else if (kind === 'unit') this.readUnit(sentence);
      else if (!isAstray) {
        this.diagnostics.error('syntax', head.span, `${quote(head)} stands outside any module`, {
          hint: 'a module starts with AHPL MODULE: NAME., a unit with UNIT:, and the cards for HPSIM with CLOCKLIMIT',
        });
      }
      isAstray = kind !== 'module' && kind !== 'unit';
    }
    return { modules, units, cards: outline.rest };
  }

  private next(): Sentence | undefined {
    const sentence = this.pending ?? (this.outline.isAtCard(true) ? undefined : this.outline.next());
    this.pending = undefined;
    return sentence;
  }

  /** The statements up to the END of a module or a unit. */
  private *within(opening: Sentence): Generator<Sentence> {
    for (let sentence = this.next(); sentence?.kind !== 'end'; sentence = this.next()) {
      if (!sentence || sentence.kind === 'module' || sentence.kind === opening.kind) {
        this.pending = sentence;
        this.diagnostics.error('missing-period', opening.head.span, `this ${opening.kind} has no END`, {
          hint: 'close it with END.',
        });
        return;
      }
      yield sentence;
    }
  }

  private readModule(opening: Sentence): void {
    const name = this.diagnostics.attempt(() => loneName(opening, 'AHPL MODULE: NAME.'));
    const declarations: Declaration[] = [];
    const steps: Step[] = [];
    const always: Operation[] = [];
    let clock: Token | undefined;
    let reset: Branch | undefined;
    let isAfterSequence = false;
    let isAfterLoneNumber = false;

    const readPlain = (sentence: Sentence, continuesStep: boolean): void => {
      const { head, tokens } = sentence;
      if (head.type === 'number' && !isAfterSequence) {
        isAfterLoneNumber = tokens.length === 1;
        steps.push(readStep(head, tokens.slice(1), sentence));
      } else if (continuesStep) steps.push(readStep(steps.pop()!.number, tokens, sentence));
      else if (head.type === 'number') {
        fail('misplaced', head.span, 'a step stands after the end of the sequence', { hint: 'move it up' });
      } else if (isAfterSequence) for (const one of parseOperations(tokens, sentence.end)) always.push(one);
      else if (tokens.length > 0) {
        fail('syntax', head.span, `expected a step number, but found ${quote(head)}`, {
          hint: 'semicolons divide a step, and a period ends it; what happens in every period follows ENDSEQUENCE',
        });
      }
    };
    const readOne = (sentence: Sentence, continuesStep: boolean): void => {
      const { kind, head, tokens, end } = sentence;
      if (kind === 'unit') this.readUnit(sentence);
      else if (kind === 'plain') readPlain(sentence, continuesStep);
      else if (kind === 'endSequence') isAfterSequence = true;
      else if (kind === 'reset') {
        isAfterSequence = true;
        if (reset) failTwice(head, reset, 'CONTROLRESET');
        const semicolon = tokens.findIndex(({ type }, at) => type === 'semicolon' && tokens[at - 1]?.type === 'rparen');
        reset = parse('reset', semicolon < 0 ? tokens : tokens.slice(0, semicolon), tokens[semicolon]?.span ?? end);
        if (semicolon >= 0) for (const one of parseOperations(tokens.slice(semicolon), end)) always.push(one);
      } else if (kind === 'declaration' && head.text === 'SEQUENCE') clock = loneName(sentence, 'SEQUENCE: CLOCK.');
      else if (kind === 'declaration') {
        for (const one of readDeclaration(sentence)) declarations.push(one);
        if (!sentence.hasPeriod) failNoPeriod(tokens.at(-1)!);
      }
    };
    for (const sentence of this.within(opening)) {
      const continuesStep = isAfterLoneNumber;
      isAfterLoneNumber = false;
      this.diagnostics.attempt(() => readOne(sentence, continuesStep));
    }
    if (name) this.modules.push({ name, declarations, clock, steps, reset, always });
  }

  private readUnit(opening: Sentence): void {
    const head = this.diagnostics.attempt(() => parse('unitHead', opening.tokens, opening.end));
    const declarations: Declaration[] = [];
    const body: Operation[] = [];
    // A period within a FOR or an IF divides its connections, as a semicolon does.
    let open: Token[] = [];
    let depth = 0;
    const close = ({ end }: Sentence): void => {
      for (const one of this.diagnostics.attempt(() => parseConnections(open, end)) ?? []) body.push(one);
      [open, depth] = [[], 0];
    };
    let last = opening;
    for (const sentence of this.within(opening)) {
      const { kind, tokens } = sentence;
      if (kind === 'declaration') {
        for (const one of this.diagnostics.attempt(() => readDeclaration(sentence)) ?? []) declarations.push(one);
      } else if (kind === 'plain') {
        for (const token of tokens.slice(tokens[0]?.type === 'number' ? 1 : 0)) {
          depth += +/^(FOR|IF)$/.test(token.text) - +/^(ROF|FI)$/.test(token.text);
          open.push(token);
        }
        last = sentence;
        if (depth <= 0) close(sentence);
        else open.push({ type: 'semicolon', text: '.', span: sentence.end });
      } else if (kind !== 'body') {
        this.diagnostics.error('misplaced', sentence.head.span, 'a unit has no control sequence', {
          hint: 'it has declarations and connections, and then END.',
        });
      }
    }
    if (open.length > 0) close(last);
    if (head) this.units.push({ ...head, declarations, body });
  }
}

function loneName({ tokens: [name, more], end }: Sentence, form: string): Token {
  if (name?.type === 'name' && !more) return name;
  const wrong = name?.type === 'name' ? more : name;
  fail('syntax', wrong?.span ?? end, `expected ${wrong === name ? 'a name' : 'a period'}`, { hint: `write ${form}` });
}

function readStep(number: Token, tokens: readonly Token[], { end }: Sentence): Step {
  const words = phraseAt(tokens, 0, 'NO DELAY');
  return { number, isImmediate: words > 0, operations: parseOperations(tokens.slice(words), end) };
}

function readDeclaration({ head, tokens, end }: Sentence): Declaration[] {
  const type = TYPES.get(head.text) ?? TYPES.get(`${head.text}S`) ?? TYPES.get(`${head.text}ES`);
  if (type) return parse('declaration', tokens, end).map((declarator) => ({ ...declarator, type }));
  const hint = 'the declarations are MEMORY, INPUTS, OUTPUTS, BUSES, EXINPUTS, EXBUSES, ONESHOTS and CLUNITS';
  if (LATER_TYPES.test(head.text))
    fail('unsupported', head.span, `${head.text} of later AHPL is not supported`, { hint });
  fail('unknown-declaration', head.span, `${head.text} is no declaration`, {
    hint: didYouMean(head.text, TYPES.keys()) ?? hint,
  });
}
