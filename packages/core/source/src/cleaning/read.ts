/**
 * Every reader of users' text starts here. It is given a cleaned copy of the file, whose spans lead back to the file
 * itself; a clean file is its own copy. docs/sources.md gives the rules.
 *
 * 1. Padding and unseen characters go, then page headings, line numbers and sequence numbers, and signs are respelled.
 * 2. Spellings that are in doubt are tried only if the file does not read without them.
 * 3. Where several code pages are as likely, the file is read in each, and the best result stands.
 */
import { type Diagnostic, DiagnosticError, DiagnosticList } from '../diagnostic.ts';
import { ownSpan, SourceFile, textOf } from '../file.ts';
import { listOf } from '../text.ts';
import type { Conventions, Spellings } from './conventions.ts';
import { doubtOfLayout, withoutLayout } from './layout.ts';
import { withoutPadding } from './padding.ts';
import { respelled } from './signs.ts';

const OPENING = 1 << 17;

interface Diagnosed {
  readonly diagnostics: readonly Diagnostic[];
}

/** @param clean Gives the copy of another file that this one calls for. */
type Reader<Result> = (file: SourceFile, clean: (other: SourceFile) => SourceFile) => Result;

type Attempt<Result> = Diagnosed & { readonly own: SourceFile; readonly copies: readonly SourceFile[] } & (
    { readonly result: Result; readonly error?: undefined } | { readonly error: DiagnosticError }
  );

/** Runs a reader, and adds what there is to say about the cleaning to its diagnostics, or to those that it throws. */
export function readCleaned<Result extends Diagnosed>(
  file: SourceFile,
  conventions: Conventions,
  read: Reader<Result>,
): Result {
  if (file.origin) return read(file, (other) => other);
  const attempts = [file, ...(file.decoding?.rivals ?? [])].map((own) => guessing(own, conventions, read));
  const chosen = best(attempts);
  const isAsGood = ({ error, diagnostics }: Attempt<Result>): boolean =>
    !!chosen.error || (!error && diagnostics.length <= chosen.diagnostics.length);
  const rivals = attempts.filter((other) => other !== chosen && isAsGood(other));
  const doubts = [
    rivals.length
      ? doubtOfPage(
          chosen.own,
          rivals.map(({ own }) => own),
        )
      : undefined,
  ];
  if (chosen.error)
    doubts.push(
      file.decoding?.doubt,
      conventions.isUntouched ? undefined : doubtOfLayout(chosen.copies[0]!, conventions),
    );
  const diagnostics = [...doubts.filter((doubt) => doubt !== undefined), ...chosen.diagnostics];
  if (chosen.error) throw Object.assign(chosen.error, { diagnostics });
  return diagnostics.length === chosen.result.diagnostics.length ? chosen.result : { ...chosen.result, diagnostics };
}

/** For telling what a file holds, before its conventions are known. Of a long file, only the start is cleaned. */
export function cleanText(file: SourceFile, conventions: Conventions = {}): SourceFile {
  const clean = (some: SourceFile): SourceFile => cleaned(some, conventions, {}, new DiagnosticList());
  if (file.text.length <= OPENING) return clean(file);
  const start = new SourceFile(file.name, file.text.slice(0, OPENING));
  const copy = clean(start);
  return copy === start ? file : new SourceFile(file.name, copy.text + file.text.slice(OPENING));
}

function cleaned(file: SourceFile, conventions: Conventions, guess: Spellings, notes: DiagnosticList): SourceFile {
  if (conventions.isUntouched) return file;
  if (isPlain(file)) return withoutLayout(file, conventions, notes);
  return respelled(withoutLayout(withoutPadding(file, notes), conventions, notes), conventions, guess, notes);
}

const isPlain = ({ text }: SourceFile): boolean => !/[^\t\n\r -~]/.test(text);

function guessing<Result extends Diagnosed>(
  own: SourceFile,
  conventions: Conventions,
  read: Reader<Result>,
): Attempt<Result> {
  const { guesses = [], isLenient } = conventions;
  const attempts: Attempt<Result>[] = [];
  for (const guess of isLenient ? guesses : [{}, ...guesses]) {
    const last = attempts.at(-1);
    if (last && !last.error) return last;
    const signs = Object.keys(guess);
    if (!last || attempts[0]!.copies.some(({ text }) => signs.some((sign) => text.includes(sign))))
      attempts.push(attempt(own, conventions, guess, read));
  }
  // An error at a sign that a guess respells says nothing of the deck.
  const isAtSign = ({ span }: Diagnostic): boolean => guesses.some((guess) => Object.hasOwn(guess, textOf(span)));
  const telling = attempts.filter(({ error }) => !error?.diagnostics.filter(isError).some(isAtSign));
  return best(telling.length ? telling : attempts);
}

const isError = ({ severity }: Diagnostic): boolean => severity === 'error';

function attempt<Result extends Diagnosed>(
  own: SourceFile,
  conventions: Conventions,
  guess: Spellings,
  read: Reader<Result>,
): Attempt<Result> {
  const notes = new DiagnosticList();
  const doubts: Diagnostic[] = [];
  const known = new Map<SourceFile, SourceFile>();
  const clean = (file: SourceFile): SourceFile => {
    if (known.has(file)) return known.get(file)!;
    const { errors = [], rivals = [] } = file.decoding ?? {};
    if (errors.length) throw new DiagnosticError(errors);
    // The files of one deck come from one machine.
    const alike = [file, ...rivals].find(({ decoding }) => decoding?.charset === own.decoding?.charset);
    if (!alike && rivals.length) doubts.push(doubtOfPage(file, rivals));
    known.set(file, cleaned(alike ?? file, conventions, guess, notes));
    return known.get(file)!;
  };
  const copy = clean(own);
  const outcome = ({ diagnostics }: Diagnosed) => ({
    own,
    copies: [...known.values()],
    diagnostics: [...doubts, ...notes.all, ...diagnostics],
  });
  try {
    const result = read(copy, clean);
    return { ...outcome(result), result };
  } catch (error) {
    if (!(error instanceof DiagnosticError)) throw error;
    return { ...outcome(error), error };
  }
}

/** One that reads, with the fewest warnings; or else the one that gets furthest before its first error. */
function best<Result>(attempts: readonly Attempt<Result>[]): Attempt<Result> {
  const reach = ({ error }: Attempt<Result>): number => {
    const first = error?.diagnostics.find(isError);
    return first ? ownSpan(first.span).start : Number.MAX_SAFE_INTEGER;
  };
  const count = (one: Attempt<Result>): number => (one.error ?? one).diagnostics.length;
  return attempts.toSorted((a, b) => reach(b) - reach(a) || count(a) - count(b))[0]!;
}

function doubtOfPage(file: SourceFile, rivals: readonly SourceFile[]): Diagnostic {
  const nameOf = ({ decoding }: SourceFile): string => decoding!.charset;
  const [{ text }, rival] = [file, rivals[0]!];
  let at = 0;
  while (at < text.length - 1 && text[at] === rival.text[at]) at++;
  return {
    severity: 'warning',
    code: 'charset',
    span: file.span(at, at + 1),
    message: `the file is read as ${nameOf(file)}, but in ${nameOf(rival)} this ${text.charAt(at)} is ${rival.text.charAt(at)}`,
    hint: `name its EBCDIC code page with --charset ${listOf([file, ...rivals].map(nameOf), 'or')}`,
  };
}
