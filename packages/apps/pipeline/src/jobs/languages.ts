/** The languages of decks. Nothing after the parser knows which one a design came from. */
import { language as ahpl } from '@decksmith/parser-ahpl';
import { language as bolt } from '@decksmith/parser-bolt';
import { language as cdl } from '@decksmith/parser-cdl';
import { language as cmos } from '@decksmith/parser-cmos';
import { language as ddl } from '@decksmith/parser-ddl';
import { language as ddlp } from '@decksmith/parser-ddlp';
import { language as ella } from '@decksmith/parser-ella';
import { language as fmsim } from '@decksmith/parser-fmsim';
import { language as isps } from '@decksmith/parser-isps';
import { language as lidex } from '@decksmith/parser-lidex';
import { language as qudos } from '@decksmith/parser-qudos';
import type { Language } from '@decksmith/plugin';

/** In the order in which they are asked whether they recognize a text. */
export const LANGUAGES: readonly Language[] = [ddl, ddlp, cdl, ahpl, isps, lidex, fmsim, ella, qudos, bolt, cmos];

export const DEFAULT_LANGUAGE: Language = ddl;
