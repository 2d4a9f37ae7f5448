/** What stands for each sign. A key may have several characters, and one of them is beyond ASCII. */
export type Spellings = Readonly<Record<string, string>>;

/** What a language or a format says about how its files may be cleaned. */
export interface Conventions {
  /** Its own spellings. They come before the common ones of `signs.ts`. */
  readonly signs?: Spellings;
  /** Spellings that are in doubt. Each set is tried in turn if the file does not read without it, and gets a warning. */
  readonly guesses?: readonly Spellings[];
  /** The reader passes over signs that it does not know, so the first guess is made at once. */
  readonly isLenient?: boolean;
  /** Comments and strings, in which signs stay as they are. Curly quotes around one are made straight. */
  readonly verbatim?: RegExp;
  /** Lines may be all numbers, so that a column of numbers is no evidence in itself. */
  readonly isData?: boolean;
  /** How the first line must start, after its number, if the file is to be a listing. False: it never is one. */
  readonly opening?: RegExp | false;
  /** The reader takes the decoded text as it is. */
  readonly isUntouched?: boolean;
}

/** For rows of numbers under a header that starts with none. */
export const DATA: Conventions = { isData: true, opening: /^\s*[^\s\d,;|~-]/ };

export const UNTOUCHED: Conventions = { isUntouched: true };
