/** The languages of decks. Nothing after the parser knows which one a design came from. */
import type { ParsedDeck } from '@decksmith/ir';
import { looksLikeAhpl, readAhpl } from '@decksmith/parser-ahpl';
import { looksLikeBolt, readBolt } from '@decksmith/parser-bolt';
import { looksLikeCdl, readCdl } from '@decksmith/parser-cdl';
import { looksLikeCmos, readCmos } from '@decksmith/parser-cmos';
import { type Deck as DdlDeck, type DeckOptions as DdlOptions, readDeck } from '@decksmith/parser-ddl';
import { type DescriptionOptions, looksLikeDescription, readDescription } from '@decksmith/parser-ddlp';
import { looksLikeElla, readElla } from '@decksmith/parser-ella';
import { looksLikeFmsim, readFmsim } from '@decksmith/parser-fmsim';
import { type IspsOptions, looksLikeIsps, readIsps } from '@decksmith/parser-isps';
import { looksLikeLidex, readLidex } from '@decksmith/parser-lidex';
import { looksLikeQudos, readQudos } from '@decksmith/parser-qudos';
import type { SourceFile } from '@decksmith/source';

/** Only DDL has command decks, and listings of the other languages are in its notation. */
export type Deck = ParsedDeck & Partial<Pick<DdlDeck, 'notation' | 'commands'>>;

export type DeckOptions = DdlOptions & DescriptionOptions & IspsOptions;

interface Language {
  readonly extension: RegExp;
  /** For a file whose extension says nothing. */
  readonly recognizes: (text: string) => boolean;
  readonly read: (file: SourceFile, options: DeckOptions) => Deck;
  /** It takes `stackDepth`. */
  readonly hasReturnStack?: boolean;
  /** It takes `start`. */
  readonly hasEntry?: boolean;
}

const TABLE = {
  ddl: { extension: /\.ddl$/i, recognizes: () => false, read: readDeck },
  ddlp: { extension: /\.ddlp$/i, recognizes: looksLikeDescription, read: readDescription, hasReturnStack: true },
  cdl: { extension: /\.cdl$/i, recognizes: looksLikeCdl, read: readCdl },
  ahpl: { extension: /\.ahpl$/i, recognizes: looksLikeAhpl, read: readAhpl },
  isps: { extension: /\.isps?$/i, recognizes: looksLikeIsps, read: readIsps, hasEntry: true },
  lidex: { extension: /\.lidex$/i, recognizes: looksLikeLidex, read: readLidex },
  fmsim: { extension: /\.fmsim$/i, recognizes: looksLikeFmsim, read: readFmsim, hasEntry: true, hasReturnStack: true },
  ella: { extension: /\.ella$/i, recognizes: looksLikeElla, read: readElla },
  qudos: { extension: /\.qudos$/i, recognizes: looksLikeQudos, read: readQudos },
  bolt: { extension: /\.bolt$/i, recognizes: looksLikeBolt, read: readBolt },
  cmos: { extension: /\.cmos$/i, recognizes: looksLikeCmos, read: readCmos },
} as const satisfies Record<string, Language>;

export type LanguageName = keyof typeof TABLE;

export const LANGUAGES: Readonly<Record<LanguageName, Language>> = TABLE;

export const LANGUAGE_NAMES = Object.keys(LANGUAGES) as LanguageName[];

export const isLanguage = (format: string): format is LanguageName => Object.hasOwn(LANGUAGES, format);

export const hasEntry = (format: string): boolean => isLanguage(format) && !!LANGUAGES[format].hasEntry;

export const hasReturnStack = (format: string): boolean => isLanguage(format) && !!LANGUAGES[format].hasReturnStack;
