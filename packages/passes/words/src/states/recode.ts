import type { Design } from '@decksmith/ir';
import type { Recoding } from '@decksmith/logic';
import { DiagnosticList, type PassResult } from '@decksmith/source';
import { automataOf, type Automaton } from './automata.ts';
import type { Encoding } from './codes.ts';
import { MoveQuestions } from './questions.ts';
import { Rebuilder } from './rebuild.ts';

/**
 * Holds each automaton's state in a new register with other codes. The old register becomes a terminal that gives the
 * deck's code. An automaton keeps its codes, with a warning, unless its register is shown to hold none but known ones.
 */
export function recodeStates(
  design: Design,
  encoding: Encoding,
): PassResult<Design, { readonly recodings: readonly Recoding[] }> {
  const automata = automataOf(design);
  if (automata.length === 0) return { output: design, stats: { recodings: [] }, diagnostics: [] };
  const diagnostics = new DiagnosticList();
  const questions = new MoveQuestions(design);
  try {
    const rebuilder = new Rebuilder(design, encoding, questions);
    const recodings = automata
      .filter((automaton) => checkRecodable(design, automaton, questions, diagnostics))
      .map((automaton) => rebuilder.recode(automaton));
    return { output: rebuilder.finish(), stats: { recodings }, diagnostics: diagnostics.all };
  } finally {
    questions.release();
  }
}

function checkRecodable(
  { facilities }: Design,
  automaton: Automaton,
  questions: MoveQuestions,
  diagnostics: DiagnosticList,
): boolean {
  const kept = `${facilities[automaton.register]!.name} keeps the deck's state codes`;
  if (automaton.otherWrite) {
    diagnostics.warn('codes-kept', automaton.otherWrite, `${kept}, because this transfer depends on them`, {
      hint: 'change the state with go-tos only',
    });
    return false;
  }
  const clash = questions.findClash(automaton);
  if (!clash) return true;

  const nameOf = (code: bigint): string => {
    const state = automaton.states.get(code);
    return state === undefined ? `code ${code}` : facilities[state]!.name;
  };
  const { code, first, second, isCertain } = clash;
  const moves = `the go-tos to ${nameOf(first.to)} and ${nameOf(second.to)}`;
  const finding = isCertain ? 'can happen together' : 'were not shown to exclude each other';
  diagnostics.warn('codes-kept', second.action.span, `${kept}, because in ${nameOf(code)} ${moves} ${finding}`, {
    related: [{ span: first.action.span, message: `the go-to to ${nameOf(first.to)}` }],
    hint: 'their codes would be ORed; put them in different branches of one condition',
  });
  return false;
}
