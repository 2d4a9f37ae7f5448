/** Faulty BOLT modules and CMOS terms. In each, `§` marks where the one diagnostic must point. */
import { join } from 'node:path';
import { decksmith } from './support/command.ts';
import { refusal } from './support/decks.ts';
import { expectAtMark, unmarked } from './support/marks.ts';
import { root } from './support/needs.ts';
import { bolt, cmos } from './support/switch.ts';

const deck = (body) => `MODULE y .M a b; BEGIN ${body} END;`;
const PART = 'MODULE y .PART a; BEGIN y .INVR a; END;';

test.each([
  ['no-system', '§'],
  ['syntax', '§y .INVR a;'],
  ['syntax', 'MODULE y M a§; BEGIN END;'],
  ['syntax', 'MODULE y .M a; §y .INVR a; END;'],
  ['syntax', '§MODULE y .M a; BEGIN y .INVR a;'],
  ['syntax', 'MODULE y .M a; BEGIN y .INVR a; END§'],
  ['syntax', deck('y .INVR a').replace('END', '§END')],
  ['syntax', deck('m .INVR a y §.INVR m;')],
  ['syntax', deck('y .AND a §1;')],
  ['syntax', deck('y .INVR a§[0];')],
  ['syntax', deck("y .INVR a (STR §'RR');")],
  ['syntax', `${deck('y .INVR a;')} §/* open`],
  ['unsupported', deck('§CASE a;')],
  ['unknown-module', deck('y §.INV a;')],
  ['argument-count', deck('§y .NTRAN a;')],
  ['argument-count', deck('§y .NAND a;')],
  ['argument-count', PART + deck('§y .PART a b;')],
  ['bad-constant', deck("y .INVR a (STR=§'R');")],
  ['bad-constant', deck("§y .NTRAN a b (STR='RA');")],
  ['bad-target', deck('y .INVR a; §b .NTRAN a y;')],
  ['bad-target', deck('y .INVR a; §vdd .NTRAN a y;')],
  ['duplicate-name', 'MODULE y .M a §A; BEGIN y .INVR a; END;'],
  ['duplicate-name', PART + PART.replace('.PART', '§.PART')],
  ['duplicate-name', deck("y .INVR a (STR='RR', §STR='AA');")],
  ['recursion', deck('y §.M a b;')],
  ['several-systems', PART + deck('y .INVR a;').replace('.M', '§.M')],
])('BOLT: %s in %s', (code, text) =>
  expectAtMark(
    refusal(() => bolt(unmarked(text))),
    text,
    code,
  ),
);

test.each([
  ['undriven-bits', deck('m .INVR a; y .INVR §n;')],
  ['undriven-bits', deck('y .NTRAN a §n;')],
  ['unused-parameter', deck('y .INVR a (§DELAY=2.5);')],
])('BOLT warns of %s in %s', (code, text) => expectAtMark(bolt(unmarked(text)).warnings, text, code));

test.each([
  [40, 'y .M$ a; z .M$ a;', 'expands'],
  [500, 'y .M$ a;', 'nested'],
])('%i modules of %s pass a limit', (count, body, words) => {
  const modules = Array.from(
    { length: count },
    (_, at) => `MODULE y .M${at + 1} a; BEGIN ${body.replaceAll('$', `${at}`)} END;`,
  );
  const diagnostics = refusal(() => bolt(PART.replace('PART', 'M0') + modules.join('\n')));
  expect(diagnostics[0]).toMatchObject({ code: 'limit', message: expect.stringContaining(words) });
});

test.each([
  '§',
  '§Pwer a',
  'Pwr§',
  'Ntran a b c §d',
  'Pwr §"a"',
  'Join §Pwr a',
  'Join (Pwr a)§',
  'Join (Pwr a) (Pwr b) §(Pwr c)',
  'Hide a (Join (Pwr a) (Pwr b) §(Pwr c))',
  'Hide a §b (Pwr a)',
  'Hide a §(Join (Pwr a) (Gnd b)',
  'Join (Ptran a b§) (Pwr a)',
  'Pwr a§)',
])('a term: %s', (text) =>
  expectAtMark(
    refusal(() => cmos(unmarked(text))),
    text,
    'syntax',
  ),
);

test.each([
  ['check', 'bolt/adder.bolt', '--top', 'NONE'],
  ['check', 'bolt/adder.bolt', '--black-box', 'HALF'],
  ['check', 'cmos/nand.cmos', '--top', 'nand'],
  ['sim', 'cmos/nand.cmos', '--cycles', '1', '--engine', 'compiled'],
  ['translate', 'ddl/gcd.ddl', '--model', 'switch'],
  ['translate', 'bolt/select.bolt', '--model', 'switch', '--pass', '2'],
])('%s %s refuses %s %s', (command, name, ...options) => {
  expect(decksmith(command, join(root, 'fixtures', name), ...options).status).toBe(2);
});
