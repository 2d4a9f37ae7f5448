/** Resolves a deck's names. Declarations are read first, so the order of screens does not matter. */
import type { DiagnosticList } from '@decksmith/source';
import { quote, within } from '../errors.ts';
import type { Deck, Program, Statement, StatementOf } from '../syntax.ts';
import { actionOf, definitionOf, sizeOf } from './actions.ts';
import { loadValue, loadVectors, requireCount } from './contents.ts';
import { bitsOf, connect, deviceOf, newDevice, rangeOf, settleWidths } from './devices.ts';
import { Dictionary } from './dictionary.ts';
import { warnOfForth } from './forth.ts';
import type { Device, Instruction, Sequencing } from './model.ts';

/** FMGEN's own limit. */
const MOST_BITS = 232;

export interface Machine {
  readonly dictionary: Dictionary;
  readonly program: Program;
  readonly instructions: readonly Instruction[];
  /** The bus from which JVCTR takes its address. */
  readonly vectorBus: Device;
  /** The addresses that the deck has put into storage. */
  readonly vectors: readonly number[];
  /** That of the deck's own RUN. */
  readonly entry: number | undefined;
  readonly wordSize: number | undefined;
}

export function eachOf<Kind extends Statement['kind'], Result>(
  { statements }: Deck,
  kind: Kind,
  diagnostics: DiagnosticList,
  step: (statement: StatementOf<Kind>) => Result,
): Result[] {
  return statements
    .filter((statement): statement is StatementOf<Kind> => statement.kind === kind)
    .map((statement) => diagnostics.attempt(() => step(statement)))
    .filter((result) => result !== undefined);
}

export function resolve(deck: Deck, program: Program, diagnostics: DiagnosticList): Machine {
  const dictionary = new Dictionary();
  const each = <Kind extends Statement['kind'], Result>(
    kind: Kind,
    step: (one: StatementOf<Kind>) => Result,
  ): Result[] => eachOf(deck, kind, diagnostics, step);
  const { span } = program.name;
  const vectorBus = dictionary.declare({ ...program.name, text: 'MPC' }, () => newDevice('MPC', 'BUS', span));
  const [wordSize] = each('size', ({ size }) => within(size, 1, MOST_BITS, 'the size of a microword')).slice(-1);

  each('device', (statement) => dictionary.declare(statement.name, () => deviceOf(statement)));
  each('labels', ({ count, names }) => {
    for (const name of names)
      diagnostics.attempt(() => dictionary.declare(name, () => ({ kind: 'label', name: name.text, span: name.span })));
    requireCount(count, names);
  });
  each('equate', ({ name, source, bits }) =>
    dictionary.declare(name, () => {
      const device = dictionary.find(source, 'device');
      const { low, width } = rangeOf(bits, bitsOf(device), device.name);
      if (width > 1)
        diagnostics.error('width-mismatch', bits.high.span, 'EQUATE names one bit', {
          hint: 'test several with a COMPARATOR',
        });
      return { kind: 'bit', name: name.text, device, bit: low, span: name.span };
    }),
  );
  each('field', ({ name, bits }) =>
    dictionary.declare(name, () => {
      return {
        kind: 'field',
        name: name.text,
        ...rangeOf(bits, wordSize ?? MOST_BITS, 'the microword'),
        span: name.span,
      };
    }),
  );
  each('wire', (statement) => connect(statement, dictionary, diagnostics));
  for (const definition of deck.definitions)
    diagnostics.attempt(() => dictionary.declare(definition.name, () => definitionOf(definition, dictionary)));
  warnOfForth(deck.definitions, dictionary, diagnostics);

  placeLabels(program, dictionary, diagnostics);
  const instructions = program.instructions.map(
    ({ operations, sequencing: { word, operand }, span: whole }): Instruction => {
      const actions = operations.flatMap(
        (operation) => diagnostics.attempt(() => actionOf(operation, dictionary)) ?? [],
      );
      diagnostics.attempt(() => sizeOf(actions, whole));
      const target = operand && diagnostics.attempt(() => dictionary.addressOf(operand));
      return { actions, sequencing: { name: word.text as Sequencing['name'], target, span: word.span }, span: whole };
    },
  );

  const vectors = each('vectors', (statement) => loadVectors(statement, dictionary)).flat();
  each('value', (statement) => loadValue(statement, dictionary));
  const [entry] = each('run', ({ label }) => dictionary.addressOf(label));
  each('interactive', ({ word }) =>
    diagnostics.warn('ignored-forth', word.span, `${word.text} is for FMSIM's prompt, and has no effect in a deck`, {
      hint: 'decksmith debug has breaks, steps and values',
    }),
  );
  settleWidths(dictionary);
  return { dictionary, program, instructions, vectorBus, vectors, entry, wordSize };
}

function placeLabels({ instructions, endLabels }: Program, dictionary: Dictionary, diagnostics: DiagnosticList): void {
  [...instructions.map(({ labels }) => labels), endLabels].forEach((labels, address) => {
    for (const token of labels) {
      const label = diagnostics.attempt(() => dictionary.find(token, 'label'));
      if (label?.place) {
        diagnostics.error('duplicate-name', token.span, `the label ${quote(token)} marks two places`, {
          related: [{ span: label.place.span, message: 'the other' }],
          hint: 'declare another label for one of them',
        });
      } else if (label) label.place = { address, span: token.span };
    }
  });
}
