import { run } from './command.ts';

/** ABC's output for a script. ABC exits with 0 after most errors, so its words are checked. */
export function abc(script, cwd) {
  const output = run('berkeley-abc', ['-c', script], { cwd });
  expect(output.replace(/^ABC command line.*|cannot detect the buffer gate/gm, '')).not.toMatch(
    /error|fail|cannot|non-driven/i,
  );
  return output;
}
