/** The cards after $SIMULATE, gathered into one run for each *SIM. */
import { quote } from '@decksmith/parser-kit';
import { type DiagnosticList, fail } from '@decksmith/source';
import { keyOf } from '../lexer.ts';
import { readInteger } from '../lower/numbers.ts';
import { type CommandType, listText, type Statement } from '../outline.ts';
import { parse, type Results } from '../parse.ts';
import type { Datum } from '../syntax.ts';

export interface Run {
  /** Infinite where no *SIM says. */
  readonly cycles: number;
  readonly repeats: number | undefined;
  readonly outputs: readonly Results['output'][];
  readonly switches: readonly Results['switch'][];
  /** By card. */
  readonly loads: readonly (readonly Datum[])[];
  /** The counters that *RESET has cleared since the run before. */
  readonly resets: { readonly cycle: boolean; readonly clock: boolean };
}

const OPTIONS = ['OUTP', 'SWIT', 'CLOC', 'CYCL'];

/** Each run holds the requests of those before it. */
const MOST_RUNS = 1000;

export function readRuns(commands: readonly Statement<CommandType>[], diagnostics: DiagnosticList): Run[] {
  const runs: Run[] = [];
  let outputs: Results['output'][] = [];
  let switches: Results['switch'][] = [];
  let loads: Datum[][] = [];
  let resets = { cycle: false, clock: false };
  const close = (cycles: number, repeats?: number): void => {
    runs.push({ cycles, repeats, outputs: [...outputs], switches: [...switches], loads, resets });
    [loads, resets] = [[], { cycle: false, clock: false }];
  };

  const read = ({ type, cards }: Statement<CommandType>): void => {
    const card = cards[0]!;
    if (type === 'output') outputs.push(parse('output', listText(cards)));
    else if (type === 'switch') switches.push(parse('switch', card));
    else if (type === 'load') {
      for (const data of cards.filter(({ text }) => text)) diagnostics.attempt(() => loads.push(parse('load', data)));
    } else if (type === 'sim') {
      const { cycles, repeats } = parse('sim', card);
      if (runs.length >= MOST_RUNS)
        fail('limit', card.span, `a deck has at most ${MOST_RUNS} runs`, { hint: 'divide it' });
      close(readInteger(cycles, diagnostics), (repeats && readInteger(repeats, diagnostics)) || undefined);
    } else {
      const options = (card.text ? parse('reset', card) : []).map((option) => {
        if (OPTIONS.includes(keyOf(option.name)) && !option.subscripts.length) return keyOf(option.name);
        return fail('syntax', option.span, `${quote(option)} cannot be reset`, {
          hint: 'the options are OUTPUT, SWITCH, CLOCK and CYCLE',
        });
      });
      if (options.includes('OUTP')) outputs = [];
      if (options.includes('SWIT')) switches = [];
      const cycle = resets.cycle || options.includes('CYCL') || !options.length;
      resets = { cycle, clock: cycle || resets.clock || options.includes('CLOC') };
    }
  };
  for (const command of commands) diagnostics.attempt(() => read(command));

  const unused = commands
    .slice(commands.findLastIndex(({ type }) => type === 'sim') + 1)
    .find(({ type }) => type !== 'reset');
  if (unused && !runs.length) close(Infinity);
  else if (unused) {
    diagnostics.warn('ignored-card', unused.cards[0]!.span, 'no *SIM follows, so the cards from here on do nothing', {
      hint: 'put them in front of the *SIM of their run',
    });
  }
  return runs;
}
