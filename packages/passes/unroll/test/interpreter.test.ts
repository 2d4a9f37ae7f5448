/** The other side of the comparisons in this folder, on values that are worked out from the rules. */
import { add, equal, less, memoryWord, not, slice, subtract, zeroExtend } from '@decksmith/ir';
import { Simulator, Undecided } from '@decksmith/sim';
import { DiagnosticList } from '@decksmith/source';
import { assign, call, connect, jump, line, number, Sketch, transfer, write } from './support.ts';

test('parameters get their values back, in a recursion far deeper than the stack of JavaScript', () => {
  const sketch = new Sketch();
  const [x, n, sum] = [sketch.input('X', 16), sketch.variable('N', 16), sketch.variable('T', 32)];
  const down = [
    jump(3, equal(n, number(0, 16))),
    call(1, subtract(n, number(1, 16))),
    assign(sum, add(sum, zeroExtend(n, 32))),
  ];
  const simulator = new Simulator(
    sketch
      .procedure('MAIN', [assign(n, number(7, 16)), call(1, x)])
      .procedure('SUM', down, [n])
      .finish(),
  );
  simulator.set(x, 60_000n);
  expect([simulator.get(sum), simulator.get(n)]).toEqual([1_800_030_000n, 7n]);
  simulator.set(x, 3n);
  expect(simulator.get(sum)).toBe(6n);
});

test('a write shows to later steps at once, and to the rest of the design after the edge', () => {
  const sketch = new Sketch();
  const [memory, inside, outside] = [sketch.memory('M', 3, 4), sketch.variable('T', 4), sketch.terminal('U', 4)];
  const word = memoryWord(memory.facility, 4, 2);
  const at = (address) => number(address, 2);
  sketch.procedure('P', [
    write(memory, at(2), add(word, number(3, 4))),
    write(memory, at(3), word),
    assign(inside, word),
  ]);
  const simulator = new Simulator(sketch.statements(connect(outside, word)).finish());
  const seen = () => [simulator.get(inside), simulator.get(outside)];
  expect(seen()).toEqual([3n, 0n]);
  expect(simulator.step()).toEqual([{ memory: memory.facility, address: 2 }]);
  expect(seen()).toEqual([6n, 3n]);
  expect(simulator.diagnostics).toMatchObject([{ code: 'stray-address', span: line(2) }]);
});

test.each([
  ['loop', jump(0), 'P had not ended after 10000000 steps in cycle 2'],
  ['recursion', call(0), 'the calls of P were 100000 deep and had not ended in cycle 2'],
])('an endless %s is given up in its cycle, whose registers can still be read', (_, step, message) => {
  const sketch = new Sketch();
  const count = sketch.register('K', 2);
  sketch
    .procedure('P', [jump(2, less(count, number(2, 2))), step])
    .statements(transfer(count, add(count, number(1, 2))));
  const simulator = new Simulator(sketch.finish());
  simulator.step();
  simulator.step();
  expect(simulator.get(count)).toBe(2n);
  expect(() => simulator.step()).toThrow(Undecided);
  expect(() => simulator.step()).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ message, span: line(2) })] }),
  );
});

describe('the builder', () => {
  /** The routine reads one bit of W, and W's low bit is its variable. */
  function feedback(bit) {
    const sketch = new Sketch();
    const [x, wire, variable] = [sketch.input('X', 1), sketch.terminal('W', 2), sketch.variable('v', 1)];
    sketch.statements(connect(slice(wire, 0, 1), variable), connect(slice(wire, 1, 1), not(x)));
    return { sketch: sketch.procedure('P', [jump(2, not(slice(wire, bit, 1))), assign(variable, number(1, 1))]), wire };
  }

  test('judges loops through a routine bit by bit', () => {
    const { sketch, wire } = feedback(1);
    expect(new Simulator(sketch.finish()).get(wire)).toBe(3n);
    expect(() => feedback(0).sketch.finish()).toThrow(/a loop with no storage: (?=.*W\(\d\))(?=.*\bv\b)/);
  });

  test('counts what steps drive and read', () => {
    const sketch = new Sketch();
    const [x, declared, generated] = [sketch.input('X', 1), sketch.variable('T', 2), sketch.variable('t', 2)];
    const diagnostics = new DiagnosticList();
    const design = sketch
      .procedure('P', [assign(slice(declared, 0, 1), x), assign(generated, declared)])
      .finish(diagnostics);
    expect(design.facilities.map(({ kind }) => kind)).toEqual(['input', 'terminal', 'terminal']);
    expect(design.outputs.map(({ name }) => name)).toEqual(['T']);
    expect(diagnostics.all.map(({ code }) => code)).toEqual(['undriven-bits']);
  });
});
