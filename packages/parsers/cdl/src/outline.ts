/** Sorts the cards into the main design, its operators and the simulator's cards, and joins those of one statement. */
import { didYouMean, type DiagnosticList, type SourceFile, type Span } from '@decksmith/source';
import { type Card, joinCards, type Punched, readCards } from './cards.ts';

export const KEYWORDS = {
  REGISTER: 'register',
  SUBREGISTER: 'subregister',
  MEMORY: 'memory',
  DECODER: 'decoder',
  SWITCH: 'switch',
  TERMINAL: 'terminal',
  LIGHT: 'light',
  BUS: 'bus',
  BLOCK: 'block',
  CLOCK: 'clock',
  ARRAYREGISTER: 'array',
  DATASELECTOR: 'selector',
  MULTIPLEXOR: 'selector',
  PARTITION: 'partition',
  IOFLAG: 'flag',
  SUB: 'subregister',
} as const;

export type DeviceType = (typeof KEYWORDS)[keyof typeof KEYWORDS];

const TYPES = new Map(Object.entries(KEYWORDS).map(([keyword, type]) => [keyword.slice(0, 4), type]));
const COMMANDS = {
  '*OUTP': 'output',
  '*SWIT': 'switch',
  '*LOAD': 'load',
  '*SIM': 'sim',
  '*SIMU': 'sim',
  '*RESE': 'reset',
} as const;

export type CommandType = (typeof COMMANDS)[keyof typeof COMMANDS];

export interface Statement<Type> {
  readonly type: Type;
  readonly cards: Card[];
}

/** The main design, or an operator. */
export interface Unit {
  readonly heading: Card;
  /** `unknown` has been reported. */
  readonly statements: Statement<DeviceType | 'label' | 'unknown'>[];
}

export interface Outline {
  readonly main: Unit;
  readonly operators: readonly Unit[];
  readonly commands: readonly Statement<CommandType>[];
}

export function readOutline(file: SourceFile, diagnostics: DiagnosticList): Outline {
  const cards = readCards(file, diagnostics);
  const split = cards.findIndex(({ keyword }) => /^\$SIM/.test(keyword) || commandOf(keyword));
  const units = readUnits(split < 0 ? cards : cards.slice(0, split), diagnostics);
  const [main, second] = units.filter(({ heading }) => !heading.keyword.startsWith('*OPER'));
  if (!main) {
    return diagnostics.abort('no-system', file.span(0), 'the file has no main design', {
      hint: 'a CDL deck has $TRANSLATE and *MAIN in column 1, then its statements and END',
    });
  }
  if (second) {
    diagnostics.error('several-systems', second.heading.span, 'this is a second main design', {
      hint: 'give each design a file of its own',
    });
  }
  return {
    main,
    operators: units.filter(({ heading }) => heading.keyword.startsWith('*OPER')),
    commands: split < 0 ? [] : readCommands(cards.slice(split), diagnostics),
  };
}

const commandOf = (keyword: string): CommandType | undefined =>
  (COMMANDS as Readonly<Record<string, CommandType>>)[keyword.slice(0, 5)];

function readUnits(cards: readonly Card[], diagnostics: DiagnosticList): Unit[] {
  const units: Unit[] = [];
  let open: Unit | undefined;
  let isAstray = false;
  const close = (last: Span): void => {
    if (!open) return;
    diagnostics.error('syntax', { ...last, start: last.end }, 'END is missing', {
      hint: 'the main design and each operator end with a card that says END',
    });
  };
  cards.forEach((card, index) => {
    if (/^\*(MAIN|OPER)/.test(card.keyword)) {
      if (open) close(cards[index - 1]!.span);
      units.push((open = { heading: card, statements: [] }));
      isAstray = false;
    } else if (card.kind === 'control') {
      if (!card.keyword.startsWith('$TRAN')) reportUnknown(card, diagnostics);
    } else if (!open && !units.length) {
      diagnostics.error('syntax', card.span, 'the design has no heading', {
        hint: 'put *MAIN in front of it; a card with $ or * starts in column 1',
      });
      units.push((open = { heading: card, statements: [] }));
      if (!/^[$*]/.test(card.text)) addCard(open, card, diagnostics);
    } else if (!open) {
      const hint = 'move it in front of END; a card with $ or * starts in column 1';
      if (!isAstray) diagnostics.error('misplaced', card.span, 'this card stands after END', { hint });
      isAstray = true;
    } else if (card.kind === 'plain' && card.text === 'END') open = undefined;
    else addCard(open, card, diagnostics);
  });
  if (open) close(cards.at(-1)!.span);
  return units;
}

function addCard({ statements }: Unit, card: Card, diagnostics: DiagnosticList): void {
  const last = statements.at(-1);
  const before = last?.cards.at(-1)!.text ?? '';
  const word = /^([A-Z]+)(,|$)/.exec(card.text)?.[1];
  const type = /[-+*=(]$/.test(before) ? undefined : TYPES.get(word?.slice(0, 4) ?? '');
  const isDeclaring = last !== undefined && last.type !== 'label';
  if (card.kind === 'continuation') {
    if (!isDeclaring) {
      diagnostics.error(
        'card-column',
        { ...card.span, end: card.span.start + 1 },
        'there is no declaration to continue',
        {
          hint: 'only a declaration is continued with 1; leave column 1 blank to continue a labelled statement',
        },
      );
    }
    last?.cards.push(card);
  } else if (card.text.startsWith('/') && !endsBeforeSlash(last)) statements.push({ type: 'label', cards: [card] });
  else if (type && card.text !== word) statements.push({ type, cards: [card] });
  else if (last && (!isDeclaring || /[-+*=(,]$/.test(before) || /^(THEN|ELSE)\(/.test(card.text)))
    last.cards.push(card);
  else {
    const known = Object.keys(KEYWORDS).find((keyword) => card.text.startsWith(keyword.slice(0, 4)));
    diagnostics.error('unknown-declaration', card.span, 'this is neither a declaration nor a labelled statement', {
      hint: known
        ? `write a comma after the keyword, as in ${known},A`
        : (didYouMean(word ?? '', Object.keys(KEYWORDS)) ??
          'write REGISTER,A(1-8) or /LABEL/A=0; a declaration is continued with 1 in column 1'),
    });
    statements.push({ type: 'unknown', cards: [card] });
  }
}

/** Whether a slash on the next card would close this statement's label, or follow its DO. */
function endsBeforeSlash(statement: Unit['statements'][number] | undefined): boolean {
  if (statement?.type !== 'label') return false;
  const { cards } = statement;
  if (/\bDO$/.test(cards.at(-1)!.text)) return true;
  return cards.every(({ text }, index) => !/[/=]/.test(index ? text : text.slice(1)));
}

function readCommands(cards: readonly Card[], diagnostics: DiagnosticList): Statement<CommandType>[] {
  const commands: Statement<CommandType>[] = [];
  let last: Statement<CommandType> | 'unknown' | undefined;
  if (!cards[0]!.keyword.startsWith('$')) {
    diagnostics.error('misplaced', cards[0]!.span, `${cards[0]!.keyword} is a card of the simulator`, {
      hint: 'put $SIMULATE in front of it',
    });
  }
  for (const card of cards) {
    const type = commandOf(card.keyword);
    if (type) commands.push((last = { type, cards: [card] }));
    else if (/^(\$TRAN|\*MAIN|\*OPER)/.test(card.keyword)) {
      diagnostics.error('misplaced', card.span, `${card.keyword} stands after $SIMULATE`, {
        hint: 'a file has one design, which comes with its operators before the cards of the simulator',
      });
      break;
    } else if (card.keyword.startsWith('$SIM')) last = undefined;
    else if (card.kind === 'control') {
      reportUnknown(card, diagnostics);
      last = 'unknown';
    } else if (last === 'unknown') continue;
    else if (card.kind === 'plain' && (last?.type === 'output' || last?.type === 'load')) last.cards.push(card);
    else {
      diagnostics.error('misplaced', card.span, 'this card continues nothing', {
        hint: 'only *OUTPUT and *LOAD are followed by more cards, and these have a blank in column 1',
      });
    }
  }
  return commands;
}

function reportUnknown({ keyword, span }: Card, diagnostics: DiagnosticList): void {
  const known = ['$TRANSLATE', '*MAIN', '*OPERATOR', '$SIMULATE', '*OUTPUT', '*SWITCH', '*LOAD', '*SIM', '*RESET'];
  diagnostics.error('unknown-declaration', span, `${keyword} is no control card`, {
    hint: didYouMean(keyword, known) ?? `they are ${known.join(' ')}; a comment has C in column 1`,
  });
}

/** A card that starts a microstatement needs no comma before it, as in the report's example of continuations. */
export const statementText = (cards: readonly Card[]): Punched =>
  joinCards(
    cards,
    (before, next) => /[\w)'.]$/.test(before) && /^(IF\(|DO\/|RETURN$|[A-Z]\w*(\([^=]*\))?=)/.test(next),
  );

export const listText = (cards: readonly Card[]): Punched =>
  joinCards(cards, (before, next) => /[\w)]$/.test(before) && /^[A-Z]/.test(next));
