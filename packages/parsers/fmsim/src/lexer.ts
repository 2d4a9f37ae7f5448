import { checkLength, lexerOf, type Token as KitToken } from '@decksmith/parser-kit';
import { type DiagnosticList, once, type SourceFile } from '@decksmith/source';
import { programText, screensOf } from './screens.ts';
import { SYNONYMS, WORDS, type WordType } from './words.ts';

export interface Token extends KitToken<WordType | 'name' | 'number'> {
  /** Of a number, in the radix that held at its place. Otherwise 0. */
  readonly value: number;
}

/** FORTH divides words only at blanks. Signs are also taken without them, as the report's text prints them. */
const lexer = lexerOf({
  space: { match: /\s+/, lineBreaks: true },
  state: /[23]\. ?(?:STATE|state)(?!\S)/,
  sign: ['<--', '<<', '>>', '::', '[', ']'],
  word: /(?:(?!<--|<<|>>|::)[^\s[\]])+/,
});

const types = once(
  () =>
    new Map(Object.entries(WORDS).flatMap(([type, words]) => words.map((word) => [word, type as WordType] as const))),
);

const RADIXES: ReadonlyMap<string, number> = new Map(Object.entries({ BINARY: 2, OCTAL: 8, DECIMAL: 10, HEX: 16 }));
const DEFINING = new Set(['device', 'sized', 'equate', 'label', 'field', 'colon']);

export function tokenize(file: SourceFile, diagnostics: DiagnosticList): Token[] {
  const screens = screensOf(file.text).map((screen) => ({ ...screen, text: programText(screen, file, diagnostics) }));
  // Blanks stand for what lies between the screens, so that offsets are the file's.
  const whole = screens.reduce((text, screen) => text + ' '.repeat(screen.start - text.length) + screen.text, '');
  checkLength(lexer, file.span(0, whole.length), whole);
  const words = screens.flatMap((screen) => {
    const found: Token[] = [];
    for (const { type, text: raw, offset } of lexer.reset(screen.text)) {
      if (type === 'space') continue;
      const upper = raw.toUpperCase().replace(' ', '');
      const text = SYNONYMS.get(upper) ?? upper;
      const span = file.span(screen.start + offset, screen.start + offset + raw.length);
      found.push({ type: types().get(text) ?? 'name', text, span, value: 0 });
    }
    // FORTH cannot load block 0, so by custom it holds a title.
    const isTitle = screen.layout === 'block' && screen.start === 0 && found.every(({ type }) => type === 'name');
    return isTitle ? [] : found;
  });
  return withNumbers(words);
}

/** As in FORTH, a word is a number only if nothing has that name: AC stays a register under HEX. */
function withNumbers(words: readonly Token[]): Token[] {
  const tokens: Token[] = [];
  const names = new Set<string>();
  const constants = new Map<string, number>();
  let [radix, namesToCome, isCompiling] = [10, 0, false];
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    const before = tokens.at(-1);
    if (word.type !== 'name') {
      namesToCome = word.type === 'labels' ? (before?.value ?? 0) : +DEFINING.has(word.type);
      isCompiling = word.type === 'colon' || (isCompiling && word.type !== 'semicolon');
      tokens.push(word);
    } else if (namesToCome > 0 && !/^\d+$/.test(word.text)) {
      namesToCome--;
      names.add(word.text);
      tokens.push(word);
    } else if (names.has(word.text)) tokens.push(word);
    else if (!isCompiling && RADIXES.has(word.text)) radix = RADIXES.get(word.text)!;
    else if (!isCompiling && word.text === 'CONSTANT' && before?.type === 'number' && words[at + 1]?.type === 'name')
      constants.set(words[++at]!.text, tokens.pop()!.value);
    else {
      const value = constants.get(word.text) ?? numberOf(word.text, radix);
      tokens.push(value === undefined ? word : { ...word, type: 'number', value });
    }
  }
  return tokens;
}

/** A period at the end makes a double word, and K counts 1,024. */
function numberOf(text: string, radix: number): number | undefined {
  const [, thousands] = /^(\d+)K$/.exec(text) ?? [];
  if (thousands) return 1024 * Number(thousands);
  const [, digits] = /^-?([\dA-F]+)\.?$/.exec(text) ?? [];
  return digits && [...digits].every((digit) => parseInt(digit, 16) < radix) ? parseInt(text, radix) : undefined;
}
