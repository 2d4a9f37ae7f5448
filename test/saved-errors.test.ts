import { faultOf } from '@decksmith/format-saved';
import { gate, not, ref } from '@decksmith/ir';
import { loadText, savedText } from './support/saved.ts';

const [DESIGN, EQUATIONS, NETWORK] = ['design', 'equations', 'network'].map((form) => `averager-ddl.${form}.dsir`);
const [MODULES, CELLS] = ['modules-ddl.netlist.dsir', 'counter-ddl.netlist.dsir'];
const [ROUTINE, PROCESS, CIRCUIT] = ['sorter-ddlp', 'mailbox-isp', 'cell-bolt'].map((stem) => `${stem}.design.dsir`);

function errorIn(text) {
  try {
    loadText(text);
  } catch (error) {
    return error.diagnostics[0];
  }
  throw new Error('it was loaded');
}

function edited(name, edit) {
  const json = JSON.parse(savedText(name));
  edit(json[json.form], json);
  return JSON.stringify(json, null, 1);
}

const first = (items, kind) => items.find((item) => (item.kind ?? item.op) === kind);
const added = ({ expressions }, expr) => expressions.push(expr) - 1;
const feedBack = (d, target) => added(d, { op: 'ref', ...target });

test.each([
  ['reads only version 1', DESIGN, (_, json) => Object.assign(json, { version: 2, form: 'layout' })],
  ['the key "constructor" is not known', DESIGN, (d) => (d.facilities[0].constructor = 1)],
  ['the key "width" is missing', DESIGN, (d) => delete d.facilities[0].width],
  ['the key "kind" is missing', DESIGN, (d) => delete d.facilities[0].kind],
  ['expected an object, but found an array', DESIGN, (d) => (d.blocks[0] = [])],
  ['expected decimal digits in quotes, but found 0', DESIGN, (d) => (first(d.facilities, 'register').initial = 0)],
  ['does not fit', DESIGN, (d) => (first(d.facilities, 'register').initial = '9'.repeat(30))],
  ['not starting with a digit', DESIGN, (d) => (d.facilities[0].name = 'A; endmodule')],
  ['is given twice', DESIGN, (d) => (d.facilities[1].name = d.facilities[0].name)],
  ['there is no facility 99', DESIGN, (d) => (first(d.expressions, 'ref').facility = 99)],
  ['and so no bit', DESIGN, (d) => (first(d.expressions, 'ref').low = 99)],
  ['contains itself', DESIGN, (d) => added(d, { op: 'not', width: 1, operand: d.expressions.length })],
  ['expected 1 bit, but found 2', DESIGN, (d) => (d.stop = added(d, { op: 'const', width: 2, value: '0' }))],
  ['passes the end of its file', DESIGN, (d) => (d.blocks[0].span[2] = 1e6)],
  [
    'its value must be all of that',
    DESIGN,
    (d) => (d.outputs[0].value = added(d, { op: 'const', width: d.outputs[0].width, value: '0' })),
  ],
  [
    'at .design.bodies[0][0], a loop with no storage',
    DESIGN,
    (d) => {
      const facility = d.facilities.findIndex(({ kind }) => kind === 'terminal');
      const target = { facility, low: 0, width: 1 };
      d.bodies[0].unshift({ kind: 'connect', target: [target], source: feedBack(d, target) });
    },
  ],
  ['an earlier equation has some of these bits', EQUATIONS, (e) => e.transfers.push(e.transfers[0])],
  ['not terminal', EQUATIONS, (e) => (e.terminals[0].target = e.transfers[0].target)],
  [
    'at .equations.terminals[0], a loop',
    EQUATIONS,
    (e) => (e.terminals[0].source = feedBack(e, e.terminals[0].target)),
  ],
  [
    'the procedure has only',
    ROUTINE,
    (d) =>
      (first(
        d.routines[0].procedures.flatMap(({ steps }) => steps),
        'jump',
      ).to = 999),
  ],
  ['something else drives it too', ROUTINE, (d) => d.routines.push(d.routines[0])],
  ['calls itself', PROCESS, (d) => d.subroutines[0].body.push({ kind: 'call', subroutine: 0 })],
  ['not what the top module expands to', CIRCUIT, (d) => (first(d.circuit.devices, 'transistor').on ^= 1)],
  ['must come before its gate', NETWORK, (n) => n.aig.push([2, 2 * n.aig.length])],
  ['no port or storage drives it', NETWORK, (n) => (n.shell.outputs[0].bits[0] = 2 * n.aig.push([]) - 2)],
  ['has two drivers', NETWORK, (n) => (n.shell.flops[1].output = n.shell.flops[0].output)],
  ['has two drivers', CELLS, (n) => n.instances.push(n.instances[0])],
  ['has no driver', CELLS, (n) => n.instances.pop()],
  ['input', CELLS, (n) => n.instances[0].inputs.push(0)],
  ['a loop with no storage', CELLS, (n) => (n.instances[0].inputs[0] = n.instances[0].output)],
  ['put a buffer between them', CELLS, (n) => (n.shell.outputs[0].bits[0] = n.shell.inputs[0].bits[0])],
  ['and so no pin 9', CELLS, (_, json) => (json.cells[0].formula = { op: 'pin', pin: 9 })],
  ['the module has no such port', MODULES, (n) => (n.boxes[0].inputs[0].name = 'OTHER')],
  ['this module contains itself', MODULES, (n, json) => json.modules[0].boxes.push({ ...n.boxes[0], module: 0 })],
])('a file is refused with "%s"', (message, name, edit) => {
  expect(errorIn(edited(name, edit))).toMatchObject({
    code: 'bad-saved-file',
    message: expect.stringContaining(message),
  });
});

test('an error points to the value, and gives its path', () => {
  const text = edited(DESIGN, (d) => (d.facilities[2].block = 777));
  const { span, message } = errorIn(text);
  expect(text.slice(span.start, span.end)).toBe('777');
  expect(message).toMatch(/^at \.design\.facilities\[2\]\.block, there is no block 777/);
});

test.each([
  ['', 'syntax', 0],
  ['{"a": 1,}', 'syntax', 8],
  ['{"a": NaN}', 'syntax', 6],
  ['{"a": "\\x"}', 'syntax', 8],
  ['{"a": [1, 2', 'syntax', 11],
  ['{} {}', 'syntax', 3],
  ['{"a": 1, "\\u0061": 2}', 'duplicate-name', 9],
  ['[]', 'bad-saved-file', 0],
])('the text %j is refused', (text, code, start) => expect(errorIn(text)).toMatchObject({ code, span: { start } }));

test('deep input is refused without overflowing the stack', () => {
  expect(errorIn('['.repeat(100_000)).code).toBe('limit');
  const nest = (_, { cells: [cell] }) => {
    for (let level = 0; level < 870; level++) cell.formula = { op: 'and', operands: [cell.formula] };
  };
  expect(errorIn(edited(CELLS, nest)).message).toContain('nested more than');
  const chain = (d) => {
    d.stop = added(d, { op: 'const', width: 1, value: '0' });
    for (let level = 0; level < 20_000; level++) d.stop = added(d, { op: 'not', width: 1, operand: d.stop });
  };
  expect(errorIn(edited(DESIGN, chain)).message).toContain('nested more than');
});

describe('faultOf', () => {
  const stage = loadText(savedText(DESIGN));
  const having = (fields) => ({ ...stage, design: { ...stage.design, ...fields } });
  const repeated = (count, step) => Array.from({ length: count }).reduce(step, ref(0, 1));
  const circular = { op: 'not', width: 1 };
  circular.operand = circular;
  const endless = { kind: 'if', condition: ref(0, 1), otherwise: [], span: stage.design.blocks[0].span };
  endless.then = [endless];
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();

  test.each([
    ['at ., expected an object, but found null', null],
    ['at .form, expected design', { form: 'constructor' }],
    ['at .network.aig, expected an Aig', { form: 'network', network: { aig: [] } }],
    ['at .design.stop, the value cannot be read', having({ stop: proxy })],
    ['at .design.stop.value, expected a bigint, but found 1', having({ stop: { op: 'const', width: 1, value: 1 } })],
    [
      'at .operand of "not" under .design.stop, expected 1 bit',
      having({ stop: { ...not({ op: 'const', width: 2, value: 0n }), width: 1 } }),
    ],
    ['at .design.stop, this expression contains itself', having({ stop: circular })],
    ['contains itself', having({ bodies: [[endless]] })],
    ['nested more than', having({ stop: repeated(20_000, not) })],
    ['connect its shared parts to terminals', having({ stop: repeated(80, (part) => gate('and', [part, part])) })],
    ['too many values', having({ aliases: new Array(2 ** 31) })],
    ['at .design.blocks[0].span, expected a span', having({ blocks: [{ kind: 'system', name: 'A' }] })],
  ])('says "%s"', (message, data) => expect(faultOf(data)).toContain(message));
});
