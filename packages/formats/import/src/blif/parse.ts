/** The text of a BLIF file as models and their statements. */
import { didYouMean, fail, plural, type SourceFile, type Span, stemOf } from '@decksmith/source';
import { refuseLatch } from '../refusals.ts';
import type { Word } from '../words.ts';

export interface Names {
  readonly kind: 'names';
  readonly inputs: readonly Word[];
  readonly output: Word;
  readonly cubes: string[];
  /** The output where a cube holds. */
  value: '0' | '1';
}

export interface Latch {
  readonly kind: 'latch';
  readonly input: Word;
  readonly output: Word;
  readonly control: Word | undefined;
  readonly falling: boolean;
  readonly initial: boolean | undefined;
}

export interface Call {
  readonly kind: 'call';
  readonly type: string;
  readonly span: Span;
  name: string | undefined;
  readonly pins: ReadonlyMap<string, Word>;
  readonly parameters: Map<string, string>;
  /** What `.mlatch` has beside its pins. */
  readonly latch: Pick<Latch, 'control' | 'initial'> | undefined;
}

export interface Model {
  readonly name: string;
  readonly span: Span;
  readonly inputs: Word[];
  readonly outputs: Word[];
  readonly clocks: Word[];
  readonly statements: (Names | Latch | Call)[];
  isBlackBox: boolean;
  dontCares: Model | undefined;
}

/** Timing, loads, the codes of a state table, and attributes: none of them changes the logic. */
const IGNORED = new Set(
  `area delay wire wire_load_slope input_arrival output_required input_drive output_load max_input_load
  default_input_arrival default_output_required default_input_drive default_output_load default_max_input_load
  input_required output_arrival and_gate_delay cycle clock_event latch_order code attr attrib no_merge`
    .split(/\s+/)
    .map((name) => `.${name}`),
);
const READ = '.model .inputs .outputs .clock .names .latch .gate .mlatch .subckt .blackbox .exdc .end'.split(' ');

export function parseBlif(file: SourceFile): Model[] {
  const models: Model[] = [];
  const open = (name: string, span: Span): Model => ({
    name,
    span,
    inputs: [],
    outputs: [],
    clocks: [],
    statements: [],
    isBlackBox: false,
    dontCares: undefined,
  });
  let model: Model | undefined;
  let cover: Names | undefined;
  let stateTable: Word | undefined;
  for (const words of linesOf(file)) {
    const first = words[0]!;
    if (stateTable) {
      if (first.text === '.end_kiss') stateTable = undefined;
    } else if (!first.text.startsWith('.')) addCube(cover, words);
    else if (first.text === '.model') {
      models.push((model = open(words[1]?.text ?? stemOf(file), (words[1] ?? first).span)));
      cover = undefined;
    } else {
      if (!models.length) models.push((model = open(stemOf(file), first.span)));
      if (!model && first.text !== '.end')
        fail('syntax', first.span, `${first.text} stands after .end`, { hint: 'start another model with .model' });
      cover = undefined;
      if (first.text === '.end') model = undefined;
      else if (first.text === '.start_kiss') stateTable = first;
      else if (first.text === '.exdc') model = model!.dontCares = open(model!.name, first.span);
      else cover = addDirective(model!, first, words.slice(1));
    }
  }
  if (stateTable) fail('syntax', stateTable.span, '.start_kiss has no .end_kiss');
  return models;
}

/** The words of each line that has any. A backslash at the end of a line joins the next to it. */
function* linesOf(file: SourceFile): Generator<Word[]> {
  const token = /([\r\n])|#[^\r\n]*|\\[ \t]*(?:\r\n?|\n|$)|((?:[^\s#\\]+|\\(?![ \t]*(?:[\r\n]|$))){1,4096})/g;
  let words: Word[] = [];
  for (let match = token.exec(file.text); match; match = token.exec(file.text)) {
    if (match[2]) words.push({ text: match[2], span: file.span(match.index, token.lastIndex) });
    else if (match[1] && words.length) {
      yield words;
      words = [];
    }
  }
  if (words.length) yield words;
}

/** Returns the cover that the next lines belong to, if the directive starts one. */
function addDirective(model: Model, directive: Word, words: Word[]): Names | undefined {
  const { statements } = model;
  const { text, span } = directive;
  const need = (least: number, most: number, what: string): void => {
    if (words.length < least || words.length > most) fail('syntax', words[most]?.span ?? span, `${text} takes ${what}`);
  };
  const last = statements.at(-1);
  switch (text) {
    case '.inputs':
    case '.outputs':
    case '.clock':
      for (const word of words)
        model[text === '.clock' ? 'clocks' : text === '.inputs' ? 'inputs' : 'outputs'].push(word);
      break;
    case '.names': {
      need(1, Infinity, 'its inputs and an output');
      const cover: Names = { kind: 'names', output: words.pop()!, inputs: words, cubes: [], value: '1' };
      statements.push(cover);
      return cover;
    }
    case '.conn':
    case '.barbuf':
      need(2, 2, 'an input and an output');
      statements.push({ kind: 'names', inputs: [words[0]!], output: words[1]!, cubes: ['1'], value: '1' });
      break;
    case '.latch':
      need(2, 5, 'an input and an output, then perhaps a type with its clock, and a starting value');
      statements.push(latchOf(words));
      break;
    case '.gate':
    case '.subckt':
    case '.mlatch':
      need(1, Infinity, 'a name and connections such as A=net');
      statements.push(callOf(words, text === '.mlatch'));
      break;
    case '.cname':
      need(1, 1, 'a name');
      if (last?.kind === 'call') last.name = words[0]!.text;
      break;
    case '.param':
      need(1, Infinity, 'a name and a value');
      if (last?.kind === 'call') last.parameters.set(words[0]!.text, (words[1]?.text ?? '').replace(/^"\\*|"$/g, ''));
      break;
    case '.blackbox':
      model.isBlackBox = true;
      break;
    case '.search':
      return fail('unsupported', span, '.search reads another file', { hint: "append that file's models to this one" });
    default:
      if (!IGNORED.has(text))
        fail('unknown-declaration', span, `${text} is no directive of BLIF`, { hint: didYouMean(text, READ) });
  }
  return undefined;
}

function addCube(cover: Names | undefined, words: readonly Word[]): void {
  const { span } = words[0]!;
  if (!cover)
    fail('syntax', span, `expected a directive, but found ${words[0]!.text}`, {
      hint: 'a line that goes on must end with \\',
    });
  const { text: value, span: valueSpan } = words.at(-1)!;
  const cube =
    words.length === 2
      ? words[0]!.text
      : words
          .slice(0, -1)
          .map(({ text }) => text)
          .join('');
  if (cube.length !== cover.inputs.length)
    fail(
      'width-mismatch',
      span,
      `the cover of ${cover.output.text} has ${plural(cover.inputs.length, 'input')}, but this row has ${cube.length}`,
      {
        hint: 'write 0, 1 or - for each input, then a space and the output',
      },
    );
  if (/[^01-]/.test(cube)) fail('syntax', span, "a row's inputs are 0, 1 or -");
  if (value !== '0' && value !== '1') fail('syntax', valueSpan, "a row's output is 0 or 1");
  if (cover.cubes.length && value !== cover.value)
    fail('contradiction', valueSpan, `the cover of ${cover.output.text} has rows for both 0 and 1`, {
      hint: 'list only the ON-set or only the OFF-set',
    });
  cover.value = value;
  cover.cubes.push(cube);
}

function latchOf([input, output, ...rest]: readonly Word[]): Latch {
  const [type, control] = rest.length > 1 ? rest : [];
  if (type && ['ah', 'al', 'as'].includes(type.text)) refuseLatch(type.span, `${output!.text}, of type ${type.text},`);
  if (type && type.text !== 're' && type.text !== 'fe')
    fail('syntax', type.span, `${type.text} is no type of latch`, { hint: 'write re for the rising edge' });
  const falling = type?.text === 'fe';
  return { kind: 'latch', input: input!, output: output!, falling, ...timingOf(control, rest[type ? 2 : 0]) };
}

function timingOf(control: Word | undefined, initial: Word | undefined): Pick<Latch, 'control' | 'initial'> {
  if (initial && !/^[0-3]$/.test(initial.text))
    fail('syntax', initial.span, `a latch cannot start at ${initial.text}`, {
      hint: 'write 0 or 1, or else 2 or 3 to leave it open',
    });
  return {
    control: control?.text === 'NIL' ? undefined : control,
    initial: initial && initial.text < '2' ? initial.text === '1' : undefined,
  };
}

function callOf([type, ...words]: readonly Word[], isLatch: boolean): Call {
  const tail = isLatch ? words.splice(words.findLastIndex(({ text }) => text.includes('=')) + 1) : [];
  if (tail[2]) fail('syntax', tail[2].span, '.mlatch ends with a clock and a starting value');
  const pins = new Map<string, Word>();
  for (const { text, span } of words) {
    const sign = text.indexOf('=');
    if (sign < 1 || sign === text.length - 1)
      fail('syntax', span, `${text} is no connection`, { hint: 'write PIN=net, with no spaces' });
    const pin = text.slice(0, sign);
    if (pins.has(pin)) fail('duplicate-name', span, `the pin ${pin} is connected twice`);
    pins.set(pin, { text: text.slice(sign + 1), span });
  }
  const hasOnlyValue = tail.length === 1 && /^\d$/.test(tail[0]!.text);
  const latch = !isLatch ? undefined : hasOnlyValue ? timingOf(undefined, tail[0]) : timingOf(tail[0], tail[1]);
  return { kind: 'call', type: type!.text, span: type!.span, name: undefined, pins, parameters: new Map(), latch };
}
