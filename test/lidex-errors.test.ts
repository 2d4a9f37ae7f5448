/** Faulty LIDEX decks. In each, `@` marks where the one diagnostic must point. */
import { decksmith } from './support/command.ts';
import { file, lines } from './support/files.ts';

const PART = 'module part(p); structure var p|0:3|, q; end; end;';
const UNIT = 'unit f(x|0:3|)|0:3|; behavior : f := x end; end;';
const STRUCTURE =
  'structure mod u of part, us(0:1) of part; var a|0:3|, b, m(0:3)|0:3|; zerobus z|0:3|; onebus o; end;';

const system = (text) => `system s; const k = 2 end; ${UNIT} ${PART} ${text} end.`;
const main = (text) => system(`module main(); ${text} end;`);
const clause = (text) => main(`${STRUCTURE} ${text} end;`);
const step = (text) => clause(`behavior ${text}`);
const unit = (text) => system(`unit g(x); behavior ${text} end; end; module main(); end;`);

const ERRORS = [
  ['syntax', '@', 'expected system'],
  ['syntax', 'system s; module main(); end;@', 'the final end.'],
  ['syntax', 'system s; module main(); end; end. @more', 'one system'],
  ['syntax', 'system s; @/* note */ module main(); end; end.', 'no comments'],
  ['syntax', system('module main@; end;'), 'module NAME()'],
  ['syntax', system('unit g(@); behavior : nop end; end;'), 'one parameter'],
  ['syntax', main('structure var a; @behavior : nop end;'), 'expected end'],
  ['syntax', main('behavior : nop end; @structure end;'), 'in this order'],
  ['syntax', main('structure var @to; end;'), 'keyword'],
  ['syntax', main('structure var @a_b; end;'), 'underscore'],
  ['syntax', step('a @:= 1'), 'starts with a colon'],
  ['syntax', step(': a := 1 @next: nop'), 'semicolon between steps'],
  ['syntax', step(': a := 1, next@: nop'), 'semicolon between steps'],
  ['syntax', step(': (a := 1)[a @= 1]'), 'compare with =='],
  ['syntax', step(': b := 1 < a @< 3'), 'do not chain'],
  ['syntax', step(': a := a * @-1'), 'add parentheses'],
  ['syntax', step(': a := m@[1]'), 'm(i)'],
  ['syntax', step(': dump(@"a")'), 'string'],
  ['syntax', step(': -> @; : nop'), 'expected a name'],
  ['no-system', 'system @s; module other(); end; end.', 'no module MAIN'],
  ['bad-constant', step(': a := @$FG'), 'is no number'],
  ['duplicate-name', main('structure var a, @A; end;'), 'declared twice'],
  ['duplicate-name', main('structure var @k; end;'), 'declared twice'],
  ['duplicate-name', main('structure zerobus @f; end;'), 'declared twice'],
  ['duplicate-name', step('l: nop; @l: nop'), 'declared twice'],
  ['duplicate-name', system('module main(); end; module @main(); end;'), 'declared twice'],
  ['unknown-module', main('structure mod x of @prat; end;'), 'did you mean PART'],
  ['unknown-module', main('structure mod x of @main; end;'), 'stand before it'],
  ['unknown-module', 'system s; const @none.k = 1 end; module main(); end; end.', 'no module NONE'],
  ['undeclared', system('module main(@x); end;'), 'X is not declared'],
  ['undeclared', step('loop: -> @lop'), 'did you mean LOOP'],
  ['undeclared', unit(': g := @a'), 'A is not declared'],
  ['undeclared', system('module idle(); behavior : @a := 1 end; end; module main(); end;'), 'A is not declared'],
  [
    'undeclared',
    system('unit g(x); behavior : g := @h(x) end; end; unit h(x); behavior : h := g(x) end; end; module main(); end;'),
    'before it is described',
  ],
  ['recursion', unit(': g := @g(x)'), 'calls itself'],
  ['argument-count', step(': a := @f(1, 2)'), 'takes 1 value'],
  ['out-of-range', main('structure var a@|7:0|; end; behavior : a := 1 end;'), 'runs downward'],
  ['out-of-range', step(': b := a@|4|'), 'its bits are |0:3|'],
  ['out-of-range', step(': a := m(@k + 2)'), 'no element 4'],
  ['out-of-range', step(': dump(m@(1:4))'), 'no element 4'],
  ['out-of-range', step(': a := @a / (k - 2)'), 'divides by 0'],
  ['out-of-range', clause('connection for i : 0 to 9 do begin a = us(@i).p end'), 'no element 2'],
  ['not-constant', step(': b := a|@b|'), 'not a constant'],
  ['not-constant', clause('connection a = us(@b).p'), 'not constant'],
  ['bad-reference', step(': a := @m'), 'needs one subscript'],
  ['bad-reference', step(': b := @a(1)'), 'no array'],
  ['bad-reference', step(': a := @u'), 'is a module'],
  ['bad-reference', step(': @k := 1'), 'is a constant'],
  ['bad-reference', step(': dump(@f)'), 'is a unit'],
  ['bad-reference', clause('alias x = @m'), 'cannot have an alias'],
  ['bad-reference', clause('alias x = a end; initialize @x := 1'), 'is an alias'],
  ['bad-reference', clause('connection b = u.@q'), 'does not offer Q'],
  ['bad-reference', clause('connection b = @a|0|'), 'part of a carrier'],
  ['bad-reference', clause('connection b = @a.p'), 'is no module'],
  ['bad-target', clause('connection @z = u.p'), 'of one type'],
  ['bad-target', clause('initialize @z := 1'), 'no initial value'],
  ['bad-target', step(': a @= 1'), 'is a register'],
  ['bad-target', step(': o @:= 1'), 'is a onebus'],
  ['bad-target', unit(': g @= 1'), 'no buses'],
  ['width-mismatch', clause('connection @b = u.p'), 'has 1 bit'],
  ['width-mismatch', clause('alias @x|0:1| = a'), 'has 2 bits'],
  ['misplaced', step(': z = @o'), 'no bus may depend on a bus'],
  ['misplaced', step(': (a := 1, (z = 1)[b])[@o]'), 'no bus may depend on a bus'],
  ['misplaced', unit(': @stop'), 'cannot stop'],
  ['misplaced', unit(': phase @1 : : nop'), 'no phases'],
  ['timing', step('(cycle @0) : nop'), 'from 1 to'],
  ['limit', main('structure var @a|0:4096|; end;'), 'more than 4096 bits'],
  ['limit', main('structure var a@(0:99999999999); end;'), 'goes beyond'],
  ['limit', main('structure mod @x(0:999999) of part; end;'), 'expands'],
  ['limit', main('structure var w|0:15|; end; behavior : w := @(1 shl w) / 3 end;'), 'more than 4096 bits'],
  ['limit', step(`: a := ${'('.repeat(400)}@(1${')'.repeat(401)}`), 'nested'],
];

const WARNINGS = [
  ['long-name', main('structure var @abcdefghijklmnop; end;'), 'more than the 15'],
  ['constant-test', step(': (a := 1)[@not b]'), 'b == 0'],
  ['constant-test', step(': b := @not a == 3'), 'always negative'],
  ['width-mismatch', clause('initialize a := @16'), 'cut to the 4 bits'],
  ['conflicting-drivers', clause('connection a = m(0) end; initialize a := 1, @m(0) := 2'), 'another initial value'],
  ['conflicting-drivers', unit(': g := 1, @g := x'), 'twice in one step'],
];

test.each(
  [...ERRORS.map((row) => ['error', ...row]), ...WARNINGS.map((row) => ['warning', ...row])].map(
    ([severity, code, text, words]) => [severity, code, words, text],
  ),
)('%s %s: %s', (severity, code, words, text) => {
  const { status, err } = decksmith('check', file('deck.lidex', text.replace('@', '')));
  const heads = lines(err).flatMap((line) => /deck\.lidex:(1:\d+: \w+\[[\w-]+\])/.exec(line)?.[1] ?? []);
  expect(heads).toEqual([`1:${text.indexOf('@') + 1}: ${severity}[${code}]`]);
  expect(err).toContain(words);
  expect(err).toMatch(/^ += /m);
  expect(status).toBe(severity === 'error' ? 1 : 0);
});

test('an error costs only its own step or item', () => {
  const text = `system s; const a = , b = 1 end;
    module one(); structure var x y; end; behavior : x := ; : x := (1; : nop end; end;
    module two(); alias end;
    module main(); behavior nop end; end; end.`;
  const { err } = decksmith('check', file('deck.lidex', text));
  expect([...err.matchAll(/lidex:(\d+):\d+: error/g)].map(([, line]) => +line)).toEqual([1, 2, 2, 2, 3, 4, 4]);
});

test.each([
  ['a sum', step(`: a := a${' + a'.repeat(5000)}`)],
  ['a loop of connections', clause('connection for i : 0 to $FFFFFFFFFF do begin a = a end')],
  [
    'a chain of modules',
    system(
      Array.from(
        { length: 500 },
        (_, at) =>
          `module ${at < 499 ? `m${at}` : 'main'}(); structure mod x of ${at ? `m${at - 1}` : 'part'}; end; end;`,
      ).join(''),
    ),
  ],
])('%s beyond the limits is refused', (_, text) => {
  expect(decksmith('check', file('deck.lidex', text))).toMatchObject({
    status: 1,
    err: expect.stringContaining('error[limit]'),
  });
});
