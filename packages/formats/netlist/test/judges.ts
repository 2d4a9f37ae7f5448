import { abc } from '../../../../test/support/abc.ts';
import { run } from '../../../../test/support/command.ts';
import { file, folder } from '../../../../test/support/files.ts';

/** Any warning is an error, but for the one that every model of a flip-flop with both set and reset gets. */
export const yosys = (script, cwd) =>
  run('yosys', ['-q', '-w', 'Complex async reset', '-e', '.*', '-p', script], { cwd });

export function folderOf(files) {
  const place = folder();
  for (const [name, contents] of Object.entries(files)) file(name, contents, place);
  return place;
}

/**
 * Yosys runs each script and writes the design as gates, and ABC proves each equal to the first from the start. An
 * asynchronous reset is compared as one that also acts on the outputs at once.
 */
export function expectYosysToEquate(place, top, scripts, compare = 'dsec') {
  const toGates = `hierarchy -check -top ${top}; proc; flatten; memory; async2sync; techmap; dffunmap; opt_clean`;
  yosys(scripts.map((script, at) => `design -reset; ${script}; ${toGates}; write_blif ${at}.blif`).join('; '), place);
  expectAbcToEquate(
    place,
    scripts.slice(1).map((_, at) => `read_blif ${at + 1}.blif`),
    compare,
  );
}

/** What each script reads equals the first design that Yosys wrote. */
export function expectAbcToEquate(place, scripts, compare = 'dsec') {
  const output = abc(scripts.map((script) => `${script}; strash; ${compare} 0.blif`).join('; '), place);
  expect(output.match(/Networks are equivalent/g)).toHaveLength(scripts.length);
}
