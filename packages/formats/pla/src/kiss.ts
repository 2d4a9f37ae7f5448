/** Reads KISS2: a row for each transition, with its inputs, its state, the next state and the outputs. */
import { binaryCodes, encodeStates, findOverlap, type StateTable, type Transition } from '@decksmith/logic';
import {
  type Diagnostic,
  DiagnosticList,
  didYouMean,
  fail,
  limits,
  plural,
  printable,
  readCleaned,
  type SourceFile,
  type Span,
  stemOf,
} from '@decksmith/source';
import { TABLE } from './conventions.ts';
import { columnCount, columnNames, compareCount, linesOf, type Word, wordsOf } from './lines.ts';

const DIRECTIVES = [
  '.i',
  '.o',
  '.p',
  '.s',
  '.r',
  '.ilb',
  '.ob',
  '.inputs',
  '.outputs',
  '.model',
  '.start_kiss',
  '.end_kiss',
  '.type',
];

const isAny = ({ text }: Word): boolean => text === '*' || text === '-' || text === 'ANY';

export function readKiss(file: SourceFile): { machine: StateTable; diagnostics: Diagnostic[] } {
  return readCleaned(file, TABLE, (copy) => readMachine(copy));
}

function readMachine(file: SourceFile): ReturnType<typeof readKiss> {
  const diagnostics = new DiagnosticList();
  const { directives, codeLines, lines } = sortLines(file, diagnostics);
  const [inputs, outputs] = ['.i', '.o'].map((name) => {
    const words =
      directives.get(name) ??
      fail('syntax', file.span(0), `the file has no ${name}`, {
        hint: 'a state table starts with its size, as in .i 2 and .o 1',
      });
    return columnCount(words, 0);
  }) as [number, number];
  const given = lines.map((words) => fieldsOf(words, inputs, outputs));
  const states = statesOf(file, given, directives.get('.r'));
  compareCount(directives.get('.p'), given.length, 'row', diagnostics);
  compareCount(directives.get('.s'), states.size, 'state', diagnostics);

  const [rows, spans]: [Transition[], Span[]] = [[], []];
  for (const { inputs: signs, from, to, outputs: results } of given) {
    for (const state of isAny(from) ? states.values() : [states.get(from.text)!]) {
      rows.push({ inputs: signs, outputs: results, from: state, to: states.get(to.text), span: from.span });
      if (spans.push(from.span) > limits.cubes)
        fail('limit', from.span, `a table may have at most ${limits.cubes} rows, with * spelt out`);
    }
  }
  const labels = [
    directives.get('.ilb') ?? directives.get('.inputs'),
    directives.get('.ob') ?? directives.get('.outputs'),
  ];
  const names = columnNames([inputs, outputs], labels, diagnostics);
  const machine = {
    name: stemOf(file),
    span: directives.get('.o')![0]!.span,
    inputs: names[0],
    outputs: names[1],
    states: [...states.keys()].map(printable),
    codes: codesOf([...states.keys()], codeLines),
    rows,
  };
  refuseContradictions(machine, spans);
  return { machine, diagnostics: diagnostics.all };
}

function sortLines(
  file: SourceFile,
  diagnostics: DiagnosticList,
): { directives: Map<string, Word[]>; codeLines: Word[][]; lines: Word[][] } {
  const [directives, codeLines, lines] = [new Map<string, Word[]>(), [] as Word[][], [] as Word[][]];
  let isEnded = false;
  for (const line of linesOf(file)) {
    const words = wordsOf(file, line);
    const name = words[0]?.text.toLowerCase();
    if (name === undefined) continue;
    const { text, span } = words[0]!;
    if (name === '.code') codeLines.push(words);
    else if (name === '.e' || name === '.end') isEnded = true;
    else if (isEnded && name !== '.end_kiss') {
      diagnostics.warn('stray-text', span, 'the text after .e is not read');
      break;
    } else if (!name.startsWith('.')) lines.push(words);
    else if (!DIRECTIVES.includes(name))
      fail('unknown-declaration', span, `${text} is not a directive of KISS2`, { hint: didYouMean(name, DIRECTIVES) });
    else if (directives.has(name)) fail('duplicate-name', span, `${text} is given twice`);
    else directives.set(name, words);
  }
  return { directives, codeLines, lines };
}

interface Row {
  readonly inputs: string;
  readonly from: Word;
  readonly to: Word;
  readonly outputs: string;
}

/** A machine without inputs or outputs leaves that field out. */
function fieldsOf(words: readonly Word[], inputs: number, outputs: number): Row {
  const fields = [...(inputs ? ['inputs'] : []), 'state', 'next state', ...(outputs ? ['outputs'] : [])];
  if (words.length !== fields.length)
    fail(
      'syntax',
      (words[fields.length] ?? words.at(-1)!).span,
      `a row has ${fields.length} fields, but this has ${words.length}`,
      { hint: `write ${fields.join(', ')}` },
    );
  const signs = ({ text, span }: Word, count: number, noun: string): string => {
    if (/[^012-]/.test(text)) fail('syntax', span, `expected 0, 1 or - for each ${noun}`);
    if (text.length !== count)
      fail('width-mismatch', span, `expected ${plural(count, noun)}, but found ${text.length}`);
    return text.replaceAll('2', '-');
  };
  const first = inputs ? 1 : 0;
  return {
    inputs: inputs ? signs(words[0]!, inputs, 'input') : '',
    from: words[first]!,
    to: words[first + 1]!,
    outputs: outputs ? signs(words.at(-1)!, outputs, 'output') : '',
  };
}

/** In the order in which they appear, after the one that `.r` names. */
function statesOf(file: SourceFile, rows: readonly Row[], reset: readonly Word[] | undefined): Map<string, number> {
  const names = new Set(
    rows.flatMap(({ from, to }) => [from, to].filter((word) => !isAny(word)).map(({ text }) => text)),
  );
  if (names.size === 0) fail('no-system', file.span(file.text.trimEnd().length), 'the table has no states');
  if (names.size > limits.width)
    fail('limit', rows.at(-1)!.from.span, `a table may have at most ${limits.width} states`);
  if (reset && reset.length !== 2) fail('syntax', reset.at(-1)!.span, '.r takes one state');
  if (reset && !names.has(reset[1]!.text))
    fail('undeclared', reset[1]!.span, `no row has the state ${reset[1]!.text}`, {
      hint: didYouMean(reset[1]!.text, names),
    });
  return new Map([...new Set([...(reset ? [reset[1]!.text] : []), ...names])].map((name, index) => [name, index]));
}

/** From `.code` lines, or else the names themselves if they are all binary numbers of one length. */
function codesOf(states: readonly string[], lines: readonly Word[][]): string[] | undefined {
  if (lines.length === 0)
    return states.every(
      (name) => /^[01]+$/.test(name) && name.length === states[0]!.length && name.length <= limits.width,
    )
      ? [...states]
      : undefined;
  const [codes, used] = [new Map<string, string>(), new Set<string>()];
  for (const [directive, state, code, extra] of lines) {
    if (!state || !code || extra || !/^[01]+$/.test(code.text) || code.text.length > limits.width)
      fail('syntax', directive!.span, '.code takes a state and its bits');
    if (!states.includes(state.text))
      fail('undeclared', state.span, `no row has the state ${state.text}`, { hint: didYouMean(state.text, states) });
    if (codes.has(state.text)) fail('duplicate-name', state.span, `${state.text} has a code already`);
    if (used.has(code.text)) fail('duplicate-case', code.span, `another state has the code ${code.text}`);
    if (code.text.length !== lines[0]![2]!.text.length)
      fail('width-mismatch', code.span, 'all codes must have one length');
    codes.set(state.text, code.text);
    used.add(code.text);
  }
  return states.map(
    (name) => codes.get(name) ?? fail('undeclared', lines[0]![0]!.span, `the state ${name} has no code`),
  );
}

function refuseContradictions(machine: StateTable, spans: readonly Span[]): void {
  const { logic, outputs, registers } = encodeStates(machine, binaryCodes(machine.states.length));
  const overlap = findOverlap(logic.on, logic.off!);
  if (!overlap) return;
  const [earlier, later] = [Math.min(overlap.first, overlap.second), Math.max(overlap.first, overlap.second)];
  const what = overlap.output < registers.length ? 'the next state' : outputs[overlap.output]!;
  fail(
    'contradiction',
    spans[later]!,
    `two rows of ${machine.states[machine.rows[later]!.from]!} can hold at once, and disagree on ${what}`,
    {
      related: [{ span: spans[earlier]!, message: 'this is the other' }],
    },
  );
}
