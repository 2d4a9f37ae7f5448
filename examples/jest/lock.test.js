const { createSimulator, summary, text } = require('./lock.ddl');

function lockAfter(keys) {
  const lock = createSimulator();
  for (const key of keys) {
    lock.set({ PRESS: 1, KEY: key });
    lock.step();
  }
  lock.set('PRESS', 0);
  return lock;
}

test('only one code of three keys opens it', () => {
  const keys = [0, 1, 2, 3];
  const codes = keys.flatMap((a) => keys.flatMap((b) => keys.map((c) => [a, b, c])));
  expect(codes.filter((code) => lockAfter(code).get('OPEN') === 1n)).toEqual([[3, 1, 2]]);
});

test('it waits between keys', () => {
  const lock = lockAfter([3, 1]);
  lock.step(1000);
  expect(lock.text('CODE')).toBe('TWO');
});

test('its netlist is proved, and has two flip-flops', () => {
  expect(summary).toMatchObject({ check: 'proved', flipFlops: 2 });
  expect(text).toContain('module LOCK');
});
