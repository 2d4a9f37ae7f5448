import { I32, I64, ModuleWriter, Type } from '../src/index.ts';

test('constants of every length of encoding come back', () => {
  const values = Array.from({ length: 65 }, (_, bit) => [(1n << BigInt(bit)) - 1n, -(1n << BigInt(bit)) - 1n]).flat();
  const module = new ModuleWriter();
  const code = module.function([], [], 'fill');
  values.forEach((value, at) => {
    code
      .i32(0)
      .i64(value)
      .access(I64.store, 16 * at);
    code
      .i32(0)
      .i32(Number(BigInt.asUintN(32, value)))
      .access(I32.store, 16 * at + 8);
  });
  const { memory, functions } = module.start(16 * values.length);
  functions.fill!();
  expect([...new BigUint64Array(memory, 0, 2 * values.length)]).toEqual(
    values.flatMap((value) => [BigInt.asUintN(64, value), BigInt.asUintN(32, value)]),
  );
});

test('a loop calls an import, and a second module shares the memory', () => {
  const module = new ModuleWriter();
  const tell = module.import([Type.i32]);
  const code = module.function([Type.i32], [], 'count');
  const again = code.loop();
  code.get(0).call(tell).i32(0).get(0).access(I32.store8, 5);
  code.get(0).i32(1).op(I32.sub).tee(0).brIf(again).end();
  const told: number[] = [];
  const first = module.start(8, [(value) => told.push(value)]);
  first.functions.count!(3);
  expect(told).toEqual([3, 2, 1]);

  const reader = new ModuleWriter();
  reader.function([], [Type.i32], 'read').i32(5).access(I32.load8, 0);
  expect(reader.start(first).functions.read!()).toBe(1);
});
