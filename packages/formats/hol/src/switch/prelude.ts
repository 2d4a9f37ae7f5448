/**
 * The primitives of switch circuits.
 *
 * Those on streams follow Gambles and Windley's "HDL to Verification Logic Translator". Their theory of states is not in
 * that report, so a state is defined here as a range on one scale:
 *
 *     0       1          2         3    4         5          6
 *     active  resistive  floating  Nil  floating  resistive  active
 *     ------------ 0 ------------       ------------ 1 ------------
 *
 * Those on booleans are the switch model of Melham's "Formalizing abstraction mechanisms for hardware verification in
 * higher order logic".
 */
import { STRENGTHS } from '@decksmith/ir';
import type { Primitive } from '../syntax/term.ts';

export const PRIMITIVES: Primitive[] = [];

function primitive(recursion: Primitive['recursion'], ...equations: string[]): Primitive {
  const words = equations.join(' ').split(/\W+/);
  const needs = PRIMITIVES.filter(({ name }) => words.includes(name));
  const made: Primitive = { kind: 'primitive', name: words[0]!, recursion, equations, needs };
  PRIMITIVES.push(made);
  return made;
}

export const named = (name: string): Primitive => PRIMITIVES.find((one) => one.name === name)!;

export const STREAM = 'num->(num#num)';

const letter = (strength: number): string => ' fra'[strength]!;

/** HOL88 takes no name that starts with a digit, so the report's 1aa is S1aa. */
export const definiteState = (level: number, strength: number): string => `S${level}${letter(strength).repeat(2)}`;
export const unknownState = (high: number, low: number): string => `X${letter(high)}${letter(low)}`;

primitive('none', 'Nil = (3, 3)');
for (const strength of Object.values(STRENGTHS)) {
  primitive('none', `${definiteState(0, strength)} = (${3 - strength}, ${3 - strength})`);
  primitive('none', `${definiteState(1, strength)} = (${3 + strength}, ${3 + strength})`);
  for (const low of Object.values(STRENGTHS))
    primitive('none', `${unknownState(strength, low)} = (${3 - low}, ${3 + strength})`);
}

primitive('none', 'Is_1 (s:num#num) = (3 < FST s)');
primitive('none', 'Is_0 (s:num#num) = (SND s < 3)');
primitive('none', 'Lesser m n = ((m < n) => m | n)');
primitive('none', 'Greater m n = ((m < n) => n | m)');
primitive(
  'none',
  `join a b =
     (((6 < (FST a + FST b)) => Greater (FST a) (FST b) | Lesser (FST a) (FST b)),
      (((SND a + SND b) < 6) => Lesser (SND a) (SND b) | Greater (SND a) (SND b)))`,
);
primitive('none', 'Resisted s = (Greater 1 (Lesser 5 (FST s)), Greater 1 (Lesser 5 (SND s)))');
primitive('list', 'All_are (p:(num#num)->bool) (t:num) [] = T', 'All_are p t (CONS s l) = (p (s t) /\\ All_are p t l)');
primitive('list', 'Some_is (p:(num#num)->bool) (t:num) [] = F', 'Some_is p t (CONS s l) = (p (s t) \\/ Some_is p t l)');
primitive('list', 'Odd_ones (t:num) [] = F', 'Odd_ones t (CONS s l) = ~(Is_1 (s t) = Odd_ones t l)');
primitive('none', 'Is_known s = (Is_1 s \\/ Is_0 s)');

primitive('none', 'POWER s = !t:num. s t = S1aa');
primitive('none', 'GROUND s = !t:num. s t = S0aa');
primitive('none', 'NTRAN (s, g, d) = !t:num. s t = (Is_1 (g t) => d t | Nil)');
primitive('none', 'PTRAN (s, g, d) = !t:num. s t = (Is_0 (g t) => d t | Nil)');
primitive('none', 'NTRAN_RR (s, g, d) = !t:num. s t = (Is_1 (g t) => Resisted (d t) | Nil)');
primitive('none', 'PTRAN_RR (s, g, d) = !t:num. s t = (Is_0 (g t) => Resisted (d t) | Nil)');

const ODD = '(All_are Is_known t ins /\\ Odd_ones t ins)';
const EVEN = '(All_are Is_known t ins /\\ ~(Odd_ones t ins))';

for (const [plain, inverting, port, isHigh, isLow] of [
  ['BUF', 'INVR', 'inp', 'Is_1 (inp t)', 'Is_0 (inp t)'],
  ['AND', 'NAND', 'ins', 'All_are Is_1 t ins', 'Some_is Is_0 t ins'],
  ['OR', 'NOR', 'ins', 'Some_is Is_1 t ins', 'All_are Is_0 t ins'],
  ['XOR', 'XNOR', 'ins', ODD, EVEN],
] as const) {
  const gate = (name: string, then: string, otherwise: string): Primitive =>
    primitive(
      'none',
      `${name} (s1:num#num) s0 sX (out, ${port}) =\n     !t:num. out t = (${isHigh} => ${then} | (${isLow} => ${otherwise} | sX))`,
    );
  gate(plain, 's1', 's0');
  gate(inverting, 's0', 's1');
}

primitive(
  'none',
  `JOIN (s, s', s'') =
     !t:num. let sig = join (s' t) (s'' t) in
       (((sig = S0aa) \\/ (sig = S1aa) \\/ (sig = Xaa) \\/ (sig = Xar) \\/ (sig = Xra)) =>
          (s t = sig) | (s (t + 1) = sig))`,
);

primitive('none', 'Pwr p = (p = T)');
primitive('none', 'Gnd g = (g = F)');
primitive('none', 'Ntran (g, s:bool, d) = (g ==> (d = s))');
primitive('none', 'Ptran (g, s:bool, d) = (~g ==> (d = s))');
