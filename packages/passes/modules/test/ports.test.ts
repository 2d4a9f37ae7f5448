import { readFileSync } from 'node:fs';
import { corpus, describeWith } from '../../../../test/support/needs.ts';
import { checked, portsOf, registersOf } from './checked.ts';

describe('what a module reaches for becomes ports', () => {
  test('under the formal names, in the numbering of the deck, with only the bits that are used', () => {
    const { netlist } = checked(`
      <DM> PICK <IO> ($Y: $A, $B). <BO> $Y = $A(5:3) * $B(0:1)"$B(7) + FAR(2) . <ENDDM>
      <SY> TOP: <TE> U(7:0), V(0:7), FAR(4), OUT(2:0). <MO> PICK $A=U, B=V, Y=OUT$. <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('A(5:3) B_0to1(0:1) B_7(7:7) FAR(2:2) -> Y(2:0)');
    expect(portsOf(netlist.boxes[0].module.shell)).toBe(portsOf(netlist.boxes[0]));
    expect(portsOf(netlist.shell)).toBe('FAR(1:4) U(7:0) V(0:7) -> OUT(2:0)');
  });

  test('but not an output that nothing depends on, nor the inputs that only it needs', () => {
    const deck = `
      <DM> BOTH <IO> ($Y, $Z: $A, $B). <BO> $Y = ^$A, $Z = ^$B. <ENDDM>
      <SY> TOP: <TE> U(2), V, S(2), T, F. <MO> BOTH $A=U, B=V, Y=S, Z=T$. <BO> F = S(2). <ENDSY>`;
    expect(portsOf(checked(deck, { observe: ['F'] }).netlist.boxes[0])).toBe('A(2:2) -> Y(2:2)');
  });

  test('a parameter that is no value by itself is just text', () => {
    const { design, netlist } = checked(`
      <DM> GATE <IO> ($Y: A). <BO> $Y = $HOW A. <ENDDM>
      <SY> TOP: <TE> A(2), OUT. <MO> GATE $HOW=*/, Y=OUT$. <ENDSY>`);
    expect(design.blocks[1].parameters.map(({ name }) => name)).toEqual(['Y']);
    expect(portsOf(netlist.boxes[0])).toBe('A(1:2) -> Y');
  });

  test('drivers in several modules are ORed, and each module reads the sum', () => {
    const { netlist } = checked(`
      <DM> TALK <IO> ($HEARD: $ON, $SAY). <BO> BUS = $ON * $SAY, $HEARD = ^BUS. <ENDDM>
      <SY> TOP: <TE> A, B, X(2), Y(2), BUS(2), H(2), K(2).
        <MO> TALK $ON=A, SAY=X, HEARD=H$. <MO> TALK $ON=B, SAY=Y, HEARD=K$. <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('BUS(1:2) ON SAY(1:2) -> BUS_out(1:2) HEARD(1:2)');
  });

  test('a module reads what it alone drives without a port', () => {
    const { netlist } = checked(`
      <DM> RIPPLE <IO> ($C: $X). <BO> $C = $X * $C(2:3)"1D1. <ENDDM>
      <SY> TOP: <TE> A(3), B(3). <MO> RIPPLE $X=A, C=B$. <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('X(1:3) -> C(1:3)');
  });

  test('a path may leave a module and enter it again', () => {
    const { netlist } = checked(`
      <DM> TWO <IO> ($Y, $Z: $A, $B). <BO> $Y = ^$A, $Z = $A @ $B. <ENDDM>
      <SY> TOP: <TE> I, J, U, V, W. <BO> V = U * J. <MO> TWO $A=I, Y=U, B=V, Z=W$. <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('A B -> Y Z');
  });

  const LOAD = '<DM> LOAD <IO> ($R: $D). <AU> STEP: ?$ON? $R <- $R @ $D.. <ENDDM>';

  test('a register that one module writes lives in it', () => {
    const { netlist } = checked(`${LOAD}
      <SY> TOP: <TI> P. <TE> A, X(4). <RE> Q(3:0). <MO> LOAD: P $R=Q, D=X, ON=A$. <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('D(1:4) ON -> R(3:0)');
    expect([registersOf(netlist), registersOf(netlist.boxes[0].module)]).toEqual([[], ['R']]);
  });

  test('a register with two writers stays, and gets data and an enable from each', () => {
    const { netlist } = checked(`${LOAD}
      <SY> TOP: <TI> P. <TE> A, B, X(4), Y(4). <RE> Q(4).
        <MO> LOAD: P $R=Q, D=X, ON=A$. <MO> LOAD: P $R=Q, D=Y, ON=B$. <ENDSY>`);
    expect(portsOf(netlist.boxes[1])).toBe('D(1:4) ON R(1:4) -> R_data(1:4) R_en');
    expect(registersOf(netlist)).toEqual(['Q']);
    expect(netlist.boxes[0].module.shell.clocked).toBe(false);
  });

  test('each piece of a register has an enable, and a constant needs no data', () => {
    const { netlist } = checked(`
      <DM> PARTS <IO> (R: A, B). <AU> STEP: ?A? R(1:2) <- X., ?B? R(3:4) <- 2.. <ENDDM>
      <SY> TOP: <TE> A, B, C, X(2). <RE> R(4). <MO> PARTS. <AU> CLEAR: ?C? R <- 9.. <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('A B X(1:2) -> R_data(1:2) R_en(1:2)');
  });

  test('outer states are tested and entered', () => {
    const { netlist } = checked(`
      <DM> WATCH <IO> ($Y: $X). <BO> $Y = BUSY * $X. <ENDDM>
      <SY> TOP: <TI> P. <TE> GO, STOP, HIT.
        <AU> MAIN: P: <ST> IDLE: GO: ->BUSY. BUSY: . DONE: ->IDLE..
          <MO> WATCH: ?HIT? ->DONE. $X=STOP, Y=HIT$.
        <ENDAU>
      <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('BUSY X -> DONE_go Y');
    expect(registersOf(netlist)).toEqual(['MAIN']);
  });

  test('phases and delays stay where they are declared, and a clock of every cycle is no port', () => {
    const { netlist } = checked(`
      <DM> HOLD <IO> ($Q: $X). <BO> LAG = ^$X. <AU> ONE: P: $Q(1) <- LAG. <AU> TWO: SLOW(1): $Q(2) <- $X. <ENDDM>
      <SY> TOP: <TI> P(1E-6), SLOW(4E-6)$2$. <DE> LAG(2E-6). <TE> A. <RE> R(2). <MO> HOLD $Q=R, X=A$. <ENDSY>`);
    expect(portsOf(netlist.boxes[0])).toBe('LAG SLOW(1:1) X -> LAG_out Q(1:2)');
    expect(registersOf(netlist)).toEqual(['LAG_line', 'SLOW_count']);
  });

  test.each(['ports', 'flops'])('an outer memory is read and written, as %s', (memory) => {
    const { netlist } = checked(
      `<DM> USE <IO> ($Y: $AT). <RE> N(2). <BO> $Y = $MEM(N) @ $MEM($AT).
         <AU> STEP: N <- $AT, ?W? $MEM(N) <- X; $MEM(^N) <- ^X.. <ENDDM>
       <SY> TOP: <ME> M(4:3). <TE> W, A(2), X(3), OUT(3). <MO> USE $MEM=M, AT=A, Y=OUT$. <ENDSY>`,
      { memory },
    );
    expect(portsOf(netlist.boxes[0])).toBe(
      'AT(1:2) MEM_read_data(1:3) MEM_read_data_2(1:3) W X(1:3) -> ' +
        'MEM_read_address(1:2) MEM_write MEM_write_address(1:2) MEM_write_data(1:3) Y(1:3)',
    );
    expect(netlist.shell.memories.map(({ name }) => name)).toEqual(memory === 'ports' ? ['M'] : []);
  });

  test('stores that can happen together get a port each', () => {
    const { netlist } = checked(`
      <DM> PUT <IO> (: A, B). <AU> STEP: ?W? M(A) <- X., M(B) <- ^X. <ENDDM>
      <SY> TOP: <ME> M(4:3). <TE> W, A(2), B(2), X(3), OUT(3). <BO> OUT = M(A). <MO> PUT. <ENDSY>`);
    expect(netlist.shell.memories[0].writePorts).toHaveLength(2);
  });

  test('insides that are observed climb through every level', () => {
    const { netlist } = checked(
      `<DM> INNER <IO> (: $X). <RE> KEPT(2). <ID> BOTH = */KEPT. <AU> STEP: KEPT <- $X. <ENDDM>
       <DM> OUTER <IO> (: $X). <MO> INNER $X=$X$. <ENDDM>
       <SY> TOP: <TE> A(2). <MO> OUTER $X=A$. <ENDSY>`,
      { observe: ['KEPT', 'BOTH'] },
    );
    expect(portsOf(netlist.shell)).toBe('A(1:2) -> BOTH KEPT(1:2)');
    expect(portsOf(netlist.boxes[0].module.boxes[0])).toBe('X(1:2) -> BOTH KEPT(1:2)');
  });

  test('a terminal that nothing drives is an input of the top, however deep it is', () => {
    const { netlist } = checked(`
      <DM> INNER <IO> ($Y). <TE> STRAP. <BO> $Y = ^STRAP. <ENDDM>
      <DM> OUTER <IO> ($Y). <MO> INNER $Y=$Y$. <ENDDM>
      <SY> TOP: <TE> OUT. <MO> OUTER $Y=OUT$. <ENDSY>`);
    expect([portsOf(netlist.shell), portsOf(netlist.boxes[0])]).toEqual(['STRAP -> OUT', 'STRAP -> Y']);
  });
});

describe('little or nothing to cut', () => {
  test('a deck with no modules is one unit', () => {
    const { hierarchy, netlist } = checked('<SY> TOP: <TE> A(2). <RE> R(2). <AU> STEP: R <- R @ A. <ENDSY>');
    expect([hierarchy.units.length, netlist.boxes, portsOf(netlist.shell)]).toEqual([1, [], 'A(1:2) -> R(1:2)']);
  });

  test('modules with no outputs, no statements or only a wire keep their boxes', () => {
    const { netlist } = checked(`
      <DM> SINK <IO> (: $X). <RE> LOST. <AU> STEP: LOST <- $X. <ENDDM>
      <DM> EMPTY <IO> (: A). <ENDDM>
      <DM> WIRE <IO> ($Y: $X). <BO> $Y = $X. <ENDDM>
      <SY> TOP: <TE> A, B. <MO> SINK $X=A$. <MO> EMPTY. <MO> WIRE $X=A, Y=B$. <ENDSY>`);
    expect(netlist.boxes.map(portsOf)).toEqual(['->', '->', 'X -> Y']);
  });
});

describeWith(['corpus'], "the report's complementer", () => {
  test('has the registers in the module and the operator outside', () => {
    const { netlist } = checked(readFileSync(corpus('complementer-modules.ddl'), 'utf8'), { observe: ['R'] });
    expect(portsOf(netlist.boxes[0])).toBe('ADD(1:3) SWITCH -> REG(1:6) X(1:3)');
    expect(registersOf(netlist)).toEqual([]);
    expect(registersOf(netlist.boxes[0].module)).toEqual(['COMP', 'COU', 'REG', 'S', 'T']);
  });
});
