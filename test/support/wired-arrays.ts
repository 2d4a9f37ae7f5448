import { generatePla, toVerilog } from '@decksmith/pipeline';
import { abc } from './abc.ts';
import { file, folder, lines, read } from './files.ts';

/**
 * Builds what a PLA program's files describe, as its user would: ABC turns each array into a Verilog module, and
 * wiring.csv alone joins them to the ports and the flip-flops. The design must have no memory.
 */
export function wiredArrays(design, options = {}) {
  const { files } = generatePla(design, options);
  const place = folder();
  const nets = new Map();
  const arrays = new Map();
  const flops = new Map();
  const body = [];
  for (const row of lines(files.get('wiring.csv')).slice(1)) {
    const [wire, , kind, part, pin] = row.split(',');
    const net = nets.get(wire) ?? `w${nets.size}`;
    nets.set(wire, net);
    const gather = (parts, item) => parts.set(part, { ...parts.get(part), ...item });
    if (kind === 'array') gather(arrays, { [pin]: net });
    else if (kind.startsWith('flip-flop')) gather(flops, { [pin]: net, start: kind.at(-1) });
    else if (kind === 'constant') body.push(`assign ${net} = ${part};`);
    else body.push(kind === 'input' ? `assign ${net} = ${part};` : `assign ${part} = ${net};`);
  }
  for (const [part, { D, Q, start }] of flops) {
    const held = `\\${part}_q `;
    body.push(`reg ${held} = ${start}; assign ${Q} = ${held}; always @(posedge clk) ${held} <= ${D};`);
  }
  const modules = [...arrays].map(([number, pins]) => {
    file(`array${number}.pla`, files.get(`array${number}.pla`), place);
    abc(`read_pla array${number}.pla; strash; write_verilog array${number}.v`, place);
    const inOrder = (letter) => Object.keys(pins).flatMap((_, column) => pins[`${letter}${column}`] ?? []);
    body.push(`array${number} a${number} (${[...inOrder('I'), ...inOrder('F')].join()});`);
    return read(`${place}/array${number}.v`);
  });
  const [header] = toVerilog(design, { reset: options.reset ?? 'none' }).split(');');
  const ports = header.replaceAll('output reg', 'output wire').replace(/ = \w+'\w+/g, '');
  return [`${ports});`, `wire ${[...nets.values()].join()};`, ...body, 'endmodule', ...modules].join('\n');
}
