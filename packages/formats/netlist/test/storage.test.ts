import { lines } from '../../../../test/support/files.ts';
import * as write from '../src/index.ts';
import { latches, nested, zoo } from './netlists.ts';

describe('flip-flops that start at 0, at 1 and at nothing', () => {
  test('AIGER', () => {
    expect(lines(write.writeAiger(latches(), 'ascii')).slice(0, 5)).toEqual([
      'aag 6 1 3 1 2',
      '2',
      '4 2',
      '6 10 1',
      '8 7 8',
    ]);
  });

  test('BLIF', () => {
    expect(write.writeLogicBlif(latches()).match(/^\.latch.*/gm)).toEqual([
      '.latch d zero re ck 0',
      '.latch one_n1 one re ck 1',
      '.latch open_n1 open re ck 3',
    ]);
  });

  test('bench', () => {
    expect(write.writeBench(latches())).toContain('zero = DFF(d)\none_bar = DFF(one_n1_bar)\none = NOT(one_bar)\n');
  });

  test('structural Verilog has a parameter with our models, and an attribute without them', () => {
    const netlist = write.networkAsNetlist(latches());
    const starts = (cellModels) =>
      write
        .writeStructural(netlist, { cellModels, memoryModels: true })
        .match(/(\(\* init|#\(\.INIT).*?\b(zero|one|open)/g);
    expect(starts(true)).toEqual(["#(.INIT(1'b1)) one", "#(.INIT(1'bx)) open"]);
    expect(starts(false)).toEqual(["(* init = 1'b0 *) wire zero", "(* init = 1'b1 *) wire one"]);
  });
});

describe("DDLSYN's tables", () => {
  const squeezed = (netlist) => lines(write.writeCadatTables(netlist).replace(/ +/g, ' ').replace(/\n+ ?/g, '\n'));

  test('each instance of a module has its own thousand, and two lists connect them', () => {
    const text = squeezed(nested());
    expect(text.filter((line) => /^DESCRIPTION|^\d000 [A-Z]/.test(line))).toEqual([
      ...['DESCRIPTION OF MODULE - TOP', '1000 NAND2', 'DESCRIPTION OF MODULE - PAIR (BOTH)'],
      ...['DESCRIPTION OF MODULE - STAGE (LAST)', '3000 INV'],
      ...['DESCRIPTION OF MODULE - STAGE (BOTH.FIRST)', '4000 INV'],
      ...['DESCRIPTION OF MODULE - STAGE (BOTH.SECOND)', '5000 INV'],
    ]);
    expect(text.slice(text.indexOf('CONNECTION LIST BY IDENTIFIER'))).toEqual([
      ...['CONNECTION LIST BY IDENTIFIER', 'NO. IDENTIFIER OUTPUT INPUT'],
      '1 clk TOP STAGE (LAST), STAGE (BOTH.FIRST), STAGE (BOTH.SECOND)',
      '2 A TOP STAGE (BOTH.FIRST), STAGE (BOTH.SECOND)',
      '3 Y STAGE (LAST) TOP, STAGE (BOTH.FIRST)',
      '4 BOTH_Y STAGE (BOTH.SECOND) TOP, STAGE (LAST)',
      '5 W(1) TOP STAGE (LAST)',
      '6 FIRST_Y STAGE (BOTH.FIRST) STAGE (BOTH.SECOND)',
      ...['CONNECTION LIST BY CELL', `NO. DRIVER PIN${' CELL PIN'.repeat(5)}`],
      '1 - - 3003 2 4003 2 5003 2',
      '2 1000 4 4001 2 4002 3 5000 2',
      '3 3002 4 4000 2',
      '4 5002 4 1001 2 3001 2 3002 3',
      '5 - - 3000 2',
      '6 4002 4 5001 2 5002 3',
    ]);
  });

  test('a module of more than 1000 cells moves the next one on', () => {
    const netlist = nested();
    const [first] = netlist.instances;
    const more = Array.from({ length: 1000 }, (_, at) => ({ ...first, output: netlist.netCount + at }));
    const large = { ...netlist, netCount: netlist.netCount + 1000, instances: [...netlist.instances, ...more] };
    expect(squeezed(large).filter((line) => /^\d000 INV/.test(line))).toEqual(['4000 INV', '5000 INV', '6000 INV']);
  });

  test('memories and elements list their pins, and a flat netlist has no connection lists', () => {
    expect(squeezed(nested(true))).toEqual(
      expect.arrayContaining([
        '3004 MEMORY M, with the pins clk read read_address0 read_data0 write0 write_address0 write_data0',
        '3005 KEY K, with the pins I[1] I[2] O',
      ]),
    );
    expect(write.writeCadatTables(zoo(true))).not.toContain('CONNECTION');
  });
});
