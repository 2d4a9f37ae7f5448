/** The configuration of `decksmith build`: the default export of decksmith.config.js or decksmith.config.mjs. */
export interface Config {
  readonly $schema?: string | undefined;
  readonly version: 1;
  /** Paths and globs, from the configuration's folder. One that starts with `!` leaves files out of every glob. */
  readonly decks: readonly (string | DeckGroup)[];
  /** By name. A deck and a pipeline make a target. */
  readonly pipelines: Readonly<Record<string, Step | readonly Step[]>>;
  /** Plug-ins, as files or installed packages, which every step loads. */
  readonly plugins?: readonly string[] | undefined;
}

export interface DeckGroup {
  /** Paths and globs. One that starts with `!` leaves files out of this group's globs. */
  readonly files: string | readonly string[];
  /** Stands for `{name}`, so that one deck can be built in several ways. */
  readonly name?: string | undefined;
  /** The default is all of them. */
  readonly pipelines?: readonly string[] | undefined;
  /** For each step that reads the deck and has such an option, in place of the step's own value. */
  readonly options?: Options | undefined;
}

/** Its strings may hold `{deck}`, `{name}`, `{ext}`, `{dir}`, `{subdir}`, `{pipeline}` and `{previous}`. */
export interface Step {
  /** Such as `synth`. */
  readonly command: string;
  /** The command's files. The default is `{deck}`. */
  readonly input?: string | readonly string[] | undefined;
  /** The command's `--output`, or its `--out-dir` if it has only that. */
  readonly output?: string | readonly string[] | undefined;
  /** A file for what the command prints. */
  readonly stdout?: string | undefined;
  readonly options?: Options | undefined;
}

/** By their long names, without the first dashes. `true` gives a flag, `false` its opposite, and a list repeats one. */
export type Options = Readonly<Record<string, boolean | number | string | readonly (number | string)[]>>;
