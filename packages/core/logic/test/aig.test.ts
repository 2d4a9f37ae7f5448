import fc from 'fast-check';
import { Aig, HIGH, LOW, variableWord } from '../src/index.ts';

test('gates compute what the bitwise operators do, whatever the graph reuses or simplifies', () => {
  const step = fc.tuple(fc.constantFrom('and', 'or', 'xor', 'mux'), fc.nat(), fc.nat(), fc.nat());
  const plain = {
    and: (a, b) => a & b,
    or: (a, b) => a | b,
    xor: (a, b) => a ^ b,
    mux: (c, a, b) => (c & a) | (~c & b),
  };
  const property = fc.property(fc.array(step, { maxLength: 400, size: 'max' }), (steps) => {
    const aig = new Aig();
    const inputs = [0, 1, 2, 3, 4].map((variable) => [aig.addInput(), variableWord(variable, 0)]);
    const known = [[LOW, 0], [HIGH, -1], ...inputs];
    for (const [gate, ...picks] of steps) {
      const operands = picks.map((pick) => known[pick % known.length]);
      const [literal, truth] = [aig[gate](...operands.map(([a]) => a)), plain[gate](...operands.map(([, b]) => b))];
      known.push([literal, truth], [literal ^ 1, ~truth]);
    }
    const values = new Int32Array(aig.size);
    for (const [literal, truth] of inputs) values[literal >> 1] = truth;
    aig.simulate(values);
    expect(known.map(([literal]) => values[literal >> 1] ^ -(literal & 1))).toEqual(known.map(([, truth]) => truth));
  });
  fc.assert(property, { seed: 1 });
});

test('an equal node is reused, also after the graph has grown', () => {
  const aig = new Aig();
  const inputs = Array.from({ length: 1000 }, () => aig.addInput());
  const gates = inputs.slice(1).map((input, index) => aig.and(input, inputs[index]));
  expect(inputs.slice(1).map((input, index) => aig.and(inputs[index], input))).toEqual(gates);
  expect(aig.size).toBe(2000);
});
