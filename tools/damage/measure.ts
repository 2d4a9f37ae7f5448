/** Damages the fixtures in one place at a time, and judges what the readers say. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '@decksmith/ir';
import { readInput } from '@decksmith/pipeline/internal';
import { type Diagnostic, DiagnosticError, Random, SourceFile } from '@decksmith/source';
import { type Damage, KINDS } from './kinds.ts';

export const LANGUAGES = ['ddl', 'ddlp', 'cdl', 'ahpl', 'isps', 'lidex', 'fmsim', 'ella', 'qudos', 'bolt', 'cmos'];

export interface Case {
  readonly language: string;
  readonly kind: string;
  readonly file: SourceFile;
  readonly damage: Damage;
  /** Those that the sound deck does not have. */
  readonly diagnostics: readonly Diagnostic[];
  readonly errors: number;
  /** Whether a diagnostic stands on the damaged line. */
  readonly isOnLine: boolean;
  /** Whether that diagnostic also names what was meant. */
  readonly isSuggested: boolean;
}

export interface Plan {
  readonly fixtures: string;
  /** Cases for each language and kind, where its decks have so many. */
  readonly count: number;
  readonly seed: number;
  /** False measures the readers alone. */
  readonly triesRepairs?: boolean;
}

interface Reading {
  readonly design?: Design;
  readonly diagnostics: readonly Diagnostic[];
}

/** Damage that changes nothing, as in a comment, is passed over. So is a new spelling of a name that occurs once. */
export function* casesOf(language: string, plan: Plan): Generator<Case> {
  const folder = join(plan.fixtures, language);
  const fileAt = (...steps: string[]): SourceFile =>
    new SourceFile(steps.at(-1)!, readFileSync(join(folder, ...steps), 'utf8'));
  const read = (file: SourceFile): Reading => {
    try {
      const input = readInput(file, undefined, {
        from: language,
        triesRepairs: plan.triesRepairs,
        modules: () => [fileAt('library', 'stepper.ddl')],
        include: () => fileAt('wren-codes.isp'),
      });
      return input;
    } catch (error) {
      if (error instanceof DiagnosticError) return { diagnostics: error.diagnostics };
      throw error;
    }
  };
  const decks = readdirSync(folder)
    .filter((name) => name.endsWith(`.${language === 'isps' ? 'isp' : language}`) && !name.startsWith('errors.'))
    .sort()
    .map((name) => fileAt(name))
    .map((sound) => ({ sound, ...read(sound) }))
    .filter(({ design }) => design);

  for (const [kind, damagesOf] of Object.entries(KINDS)) {
    const random = new Random(plan.seed);
    const all = decks.flatMap((deck) =>
      damagesOf(deck.sound.text, language, random).map((damage) => ({ deck, damage })),
    );
    let count = 0;
    for (const { deck, damage } of random.shuffled(all)) {
      const { name, text } = deck.sound;
      const file = new SourceFile(name, text.slice(0, damage.start) + damage.text + text.slice(damage.end));
      const reading = read(file);
      const diagnostics = reading.diagnostics.filter(
        (one) => !deck.diagnostics.some(({ message }) => message === one.message),
      );
      const isLone =
        /^[a-z]\w*$/i.test(damage.meant) && text.split(new RegExp(`\\b${damage.meant}\\b`, 'i')).length === 2;
      if (diagnostics.length === 0 && (isLone || meaningOf(reading) === meaningOf(deck))) continue;
      yield { language, kind, file, damage, diagnostics, ...verdictOn(diagnostics, damage, file) };
      if (++count === plan.count) break;
    }
  }
}

function meaningOf(reading: Reading): string {
  return JSON.stringify({ ...reading, sound: undefined, diagnostics: undefined }, (key, value: unknown) => {
    if (key === 'span' || key === 'commands') return undefined;
    if (value instanceof Map || value instanceof Set) return [...value] as unknown[];
    return typeof value === 'bigint' ? `${value}` : value instanceof SourceFile ? undefined : value;
  });
}

const NAMES: Readonly<Record<string, string>> = { '.': 'period', ',': 'comma', ';': 'semicolon' };

function verdictOn(
  diagnostics: readonly Diagnostic[],
  { start, text, meant }: Damage,
  file: SourceFile,
): Pick<Case, 'errors' | 'isOnLine' | 'isSuggested'> {
  const lineOf = (place: number): number => file.position(place).line;
  // A terminator that stood alone on its line belongs to the text before it.
  const lines = [start, text ? start : file.text.slice(0, start).trimEnd().length].map(lineOf);
  const onLine = diagnostics.filter(({ span }) => span.file === file && lines.includes(lineOf(span.start)));
  const names = ({ code, hint = '' }: Diagnostic): boolean => {
    if (text === '' && code === 'missing-period') return meant === '.';
    if (/^\W/.test(meant) && text && new RegExp(`(?:^|: )write ${meant.replace(/./g, '\\$&')}[ ,]`).test(hint))
      return true;
    const asked =
      (text ? /^did you mean (.*?)(?: in place of .*?)?\?/ : /^is (.*?) missing after/).exec(hint)?.[1] ?? '';
    const words = asked.toUpperCase().split(/^\w/.test(meant) && text ? /\W/ : /,? /);
    return words.includes((NAMES[meant] ?? meant).toUpperCase());
  };
  const errors = diagnostics.filter(({ severity }) => severity === 'error').length;
  return { errors, isOnLine: onLine.length > 0, isSuggested: onLine.some(names) };
}

export interface Figures {
  readonly cases: number;
  /** Shares of the cases, from 0 to 1. */
  readonly onLine: number;
  readonly suggested: number;
  readonly unnoticed: number;
  /** Among the cases that have an error. */
  readonly meanErrors: number;
  readonly mostErrors: number;
}

export function figuresOf(cases: readonly Case[]): Figures {
  const share = (test: (one: Case) => boolean): number => cases.filter(test).length / cases.length;
  const counts = cases.map(({ errors }) => errors).filter(Boolean);
  return {
    cases: cases.length,
    onLine: share(({ isOnLine }) => isOnLine),
    suggested: share(({ isSuggested }) => isSuggested),
    unnoticed: share(({ diagnostics }) => diagnostics.length === 0),
    meanErrors: counts.reduce((sum, count) => sum + count, 0) / (counts.length || 1),
    mostErrors: Math.max(0, ...counts),
  };
}
