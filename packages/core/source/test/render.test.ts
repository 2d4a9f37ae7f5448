import { renderDiagnostic, SourceFile } from '../src/index.ts';

const render = (text, start, end) =>
  renderDiagnostic({
    severity: 'error',
    code: 'code',
    message: 'message',
    span: new SourceFile('f', text).span(start, end),
  });

test.each(['\n', '\r\n', '\r'])('a place is found where lines end in %j', (end) => {
  const text = ['one', '', '\ttwo three'].join(end);
  const start = text.indexOf('three');
  expect(render(text, start, start + 5)).toBe('f:3:6: error[code]: message\n    3 |  two three\n      |      ^^^^^');
});

test('a long line is cut around the place', () => {
  const [, shown, marks] = render(`${'a'.repeat(5000)}X${'a'.repeat(5000)}`, 5000, 5001).split('\n');
  expect(shown.length).toBeLessThan(140);
  expect(shown[marks.indexOf('^')]).toBe('X');
});
