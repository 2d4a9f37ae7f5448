/** One small circuit for each reader, in which everything that has a name has an awkward one. */
import { each } from '../../tools/decks/extreme/shape.ts';

/** What Verilog, JavaScript, HOL, CUPL or a test bench means something by, and two that differ only in case. */
const WORDS = ['module', 'clk', 'rst', 'constructor', 'toString', 'dut', 'Pin', 'pIn', '__proto__', 'T'];
/** Some differ only in characters that a format must replace. */
const SIGNS = ['a"b', 'a\\b', 'a;b', 'a,b', 'a_b', '*/x', '$end', '%d%', '+1+1', "x'", '{(x'];

/** Verilog has no way to write these, and BLIF none for the first few. */
const UNWRITABLE = ['a\nb', 'a b', 'a\tb', '#', '\x03', '\\', 'a`b', 'aéb', 'aüb', '/*', '.end', 'a_b'];

const [A, B] = [WORDS.slice(0, 4), WORDS.slice(4, 7)];

/** Each of the later half of the names is an output: that of two of the first half, or a register that holds it. */
function halves(names) {
  const inputs = names.slice(0, Math.ceil(names.length / 2));
  const gates = names.slice(inputs.length).map((name, at) => [name, inputs[at], inputs[(at + 1) % inputs.length]]);
  return { inputs, gates, outputs: gates.map(([name]) => name) };
}

const NETLISTS = {
  blif: ({ inputs, outputs, gates }, top) =>
    `.model ${top}\n.inputs ${inputs.join(' ')}\n.outputs ${outputs.join(' ')}\n` +
    gates.map(([y, a, b], at) => `.subckt ${a} ${a}=${a} ${b}=${b} ${y}=d${at}\n.latch d${at} ${y} 0\n`).join('') +
    `.end\n${gates.map(([y, a, b]) => `.model ${a}\n.inputs ${a} ${b}\n.outputs ${y}\n.names ${a} ${b} ${y}\n10 1\n.end\n`).join('')}`,
  pla: ({ inputs, outputs }) =>
    `.i ${inputs.length}\n.o ${outputs.length}\n.ilb ${inputs.join(' ')}\n.ob ${outputs.join(' ')}\n` +
    each(
      outputs.length,
      (at) =>
        `${each(inputs.length, (bit) => (bit === at ? '0' : '1'))} ${each(outputs.length, (bit) => +(bit === at))}\n`,
    ),
  kiss2: ({ inputs, outputs }) =>
    `.i 1\n.o 1\n.ilb ${inputs[1]}\n.ob ${inputs[2]}\n` +
    [...inputs.slice(0, 3), ...outputs.slice(1, 4)]
      .map((state, at, all) => `1 ${state} ${all[(at + 1) % all.length]} ${at % 2}\n0 ${state} ${state} 0\n`)
      .join(''),
  aag: ({ inputs, outputs }) =>
    `aag ${inputs.length} ${inputs.length} 0 ${outputs.length} 0\n${each(inputs.length, (at) => `${2 * at + 2}\n`)}` +
    each(outputs.length, (at) => `${2 * at + 3}\n`) +
    [...inputs.map((name, at) => `i${at} ${name}\n`), ...outputs.map((name, at) => `o${at} ${name}\n`)].join(''),
  v: ({ inputs, outputs, gates }, top) =>
    `module \\${top} (${[...inputs.map((name) => `input \\${name} `), ...outputs.map((name) => `output \\${name} `)]});\n` +
    `${gates.map((pins) => `nand (${pins.map((name) => `\\${name} `)});\n`).join('')}endmodule\n`,
  json({ inputs, outputs, gates }, top) {
    const names = [...inputs, ...outputs];
    const bits = (name) => [names.indexOf(name) + 2];
    const ports = names.map((name) => [
      name,
      { direction: inputs.includes(name) ? 'input' : 'output', bits: bits(name) },
    ]);
    const cells = gates.map(([y, a, b]) => [
      a,
      { type: '$_XOR_', connections: { A: bits(a), B: bits(b), Y: bits(y) } },
    ]);
    return JSON.stringify({
      modules: { [top]: { ports: Object.fromEntries(ports), cells: Object.fromEntries(cells) } },
    });
  },
};

/** By the name of the file, from which some take the design's. */
export const NAMED = {
  ...Object.fromEntries(
    Object.entries(NETLISTS).flatMap(([extension, text]) => [
      [`module.${extension}`, text(halves(WORDS), 'endmodule')],
      [`a b";*).${extension}`, text(halves(SIGNS), '");//\\x')],
    ]),
  ),
  'lines.json': NETLISTS.json(halves(UNWRITABLE), '\n.end\n'),
  '__proto__.bench': `${A.map((name) => `INPUT(${name})\n`).join('')}OUTPUT(__proto__)\nOUTPUT(Pin)\nOUTPUT(pIn)
__proto__ = DFF(Pin)\nPin = AND(${A})\npIn = XOR(${A[0]}, __proto__)\n`,
  'a.ddl': `<DM> INPUT <IO> ($Y: $X) <ENDIO> <RE> DUT. <BO> $Y = DUT. <AU> WIRE: DUT <- $X.. <ENDDM>
<SY> MODULE: <TI> P. <TE> CLK, RST, T. <MO> INPUT: P $X=RST, Y=T$.
<AU> F: P: <ST> CONSTRUCTOR: ?CLK? ->PIN.. PIN: ?T? ->CONSTRUCTOR.....`,
  'constructor.ddlp': `REGISTER MODULE, T. TERMINAL CLK = INPUT(1,CLK), RST = INPUT(1,RST).
OPERATION CONSTRUCTOR = [MODULE <- CLK, T <- RST]. CONTROL PIN: CONSTRUCTOR/ DUT: ->PIN/.`,
  'module.cdl': '*MAIN\n REGISTER,MODULE,T\n TERMINAL,CLK,RST\n CLOCK,P\n /RST*P/MODULE=CLK,T=MODULE\n END\n',
  'a.ahpl': `AHPL MODULE: module. MEMORY: constructor. EXINPUTS: clk; rst.
1 constructor * rst <= clk; => (1). ENDSEQUENCE CONTROLRESET(1). END.`,
  'a.isp': `module := BEGIN ** S ** clk<>, rst<>, constructor<>, t<>,
dut {MAIN} := (REPEAT (constructor = clk NEXT t = rst)) END`,
  'a.lidex': `system constructor; module main(clk, rst); structure var dut, wire; zerobus clk, rst; end;
behavior reg: dut := clk; input: wire := rst, -> reg end; end; end.`,
  'a.fmsim': `BUS */ 3.STATE REGISTER CLK 2.STATE REGISTER __PROTO__ 2.STATE REGISTER A"B,$END
!! */ << 0 >> <-- CLK << 0 >> !! __PROTO__ << 0 >> <-- */ << 0 >> !! A"B,$END << 0 >> <-- */ << 0 >>
LABEL %D : "MODULE; [ %D ] ENB CLK LD __PROTO__ CONT ENB CLK LD A"B,$END JMP %D ;`,
  'module.ella': `TYPE wire = module | constructor | toString IN INPUT clk : wire IN
LET rst = DELAY (module, clk) IN IF rst MATCHES constructor THEN toString ELSE rst`,
  'a.qudos': `DEF constructor (Pin, pIn: IN; toString: IO); BEGIN module := XiAND2 (Pin, pIn, toString); END;
DEF module (${A}, tick: IN; ${B}: IO); BEGIN input := constructor (${A[0]}, ${A[1]}, ${B[0]});
Input := constructor (${A[2]}, ${A[3]}, ${B[1]}); reg := XiDFFd (${B[0]}, tick, ${B[2]}); END;`,
  'a.bolt': `MODULE wire .constructor clk rst; BEGIN wire .NAND clk rst; END;
MODULE dut .input clk rst; BEGIN toString .constructor clk rst; dut .constructor toString rst; END;`,
};

export const NAMED_TERM = `Hide module (Hide constructor (Join (Pwr module) (Join (Gnd constructor)
(Join (Ptran clk module Pin) (Join (Ntran clk Pin constructor) (Ntran rst Pin pIn))))))`;

/** Libraries of an inverter, a NAND and a NOR. */
export const NAMED_CELLS = {
  'words.genlib': [
    ['module', '__proto__=!constructor'],
    ['__proto__', 'output=!(Pin*pIn)'],
    ['Module', 'T=!(clk+rst)'],
  ],
  'signs.genlib': [
    ['a`b', 'y=!a'],
    ['a_b', 'y[0]=!(a.b*a[1])'],
    ['*/x//;', 'y=!(a+b)'],
  ],
};
