import { join } from 'node:path';
import { succeed } from './command.ts';
import { folder, read } from './files.ts';
import { fixture } from './needs.ts';

export const SAMPLE_LIBRARY = fixture('../lib/sample.lib');

/**
 * Runs `synth` or `optimize` into a new folder, at the least effort unless the options name another.
 * @param names The files to write. `bench.v` is the test bench.
 */
export function produce(command, input, names, ...options) {
  const place = folder();
  const path = (name) => join(place, name);
  const outputs = names.flatMap((name) => [name === 'bench.v' ? '--testbench' : '-o', path(name)]);
  const summary = JSON.parse(succeed(command, input, '--effort', 'fast', ...options, ...outputs, '--json'));
  return { ...summary, place, path, text: (name) => read(path(name)) };
}

/** The type of each instance in the first module of a Verilog netlist, sorted. */
export const instancesIn = (verilog) =>
  [...verilog.slice(0, verilog.indexOf('endmodule')).matchAll(/^ {2}(\w+) (?:#\(.*?\)\) )?\S+ +\(/gm)]
    .map(([, type]) => type)
    .sort();
