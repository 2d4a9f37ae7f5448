/**
 * The model of a memory that we write. Its module's ports say what its text must be, and it is compared with that token
 * by token, so that no other memory can pass for one.
 */
import { bitLength, type Shape, shapeWidth } from '@decksmith/ir';
import { SourceFile } from '@decksmith/source';
import { checkMemory } from '../cells/memory.ts';
import { digitsOf, refuseBehaviour, type Token, Tokens } from './lexer.ts';
import { parseRange } from './parse-expression.ts';
import type { MemoryModel, VerilogModule } from './syntax.ts';

/** Reads from after the array's name up to `endmodule`. */
export function parseMemoryModel(tokens: Tokens, module: VerilogModule, array: Token, shape: Shape): MemoryModel {
  const refuse = (): never => refuseBehaviour(array.span, 'a memory other than the model that Decksmith writes');
  const spelling = (token: Token): string => (token.kind === 'number' ? digitsOf(token) : token.kind + token.text);
  const expect = (text: string): void => {
    const wanted = new Tokens(new SourceFile('', text));
    while (wanted.next.kind !== 'end') if (spelling(wanted.take()) !== spelling(tokens.take())) refuse();
  };
  const number = (): bigint =>
    tokens.next.kind === 'number' ? BigInt(`0b${digitsOf(tokens.take()).replaceAll('x', '0')}`) : refuse();

  const { left, right: last } = parseRange(tokens)!;
  const [words, width] = [last + 1, shapeWidth(shape)];
  if (array.text !== 'words' || left !== 0 || module.items.length) refuse();
  checkMemory({ name: module.name, span: array.span, words, width });
  const { reads, writes } = addressWidths(module, width) ?? refuse();

  expect(`; integer word; initial begin for (word = 0; word < ${words}; word = word + 1) words[word] = ${width}'d0;`);
  const contents = new Map<number, bigint>();
  while (!tokens.accept('end')) {
    expect('words[');
    const address = Number(number());
    expect('] =');
    contents.set(address, BigInt.asUintN(width, number()));
    if (address >= words || !tokens.accept(';')) refuse();
  }

  const word = (address: string, bits: number): string => {
    const lacking = bitLength(words - 1) - bits;
    return `words[${lacking > 0 ? `{${lacking}'d0, ${address}}` : address}]`;
  };
  const guard = (address: string, bits: number): string => (2 ** bits > words ? `${address} < ${bits}'d${words}` : '');
  reads.forEach((bits, port) => {
    const [value, test] = [word(`read_address${port}`, bits), guard(`read_address${port}`, bits)];
    expect(`assign read_data${port} = ${test ? `(${test} ? ${value} : ${width}'d0)` : value};`);
  });
  if (writes.length) expect('always @(posedge clk) begin');
  writes.forEach((bits, port) => {
    const address = `write_address${port}`;
    const test = guard(address, bits);
    expect(`if (write${port} ${test && `&& ${test}`}) ${word(address, bits)} <= write_data${port}`);
    for (let other = 0; other < port; other++)
      expect(`| {${width}{write${other} && write_address${other} == ${address}}} & write_data${other}`);
    expect(';');
  });
  if (writes.length) expect('end');
  if (!tokens.sees('endmodule')) refuse();
  return { kind: 'memory', words, width, contents, readPorts: reads.length, writePorts: writes.length };
}

/** The width of each port's address, if the module has just the pins of a memory. */
function addressWidths(
  { declarations }: VerilogModule,
  width: number,
): { reads: number[]; writes: number[] } | undefined {
  const widthOf = (name: string, direction = 'input'): number | undefined => {
    const pin = declarations.get(name);
    return pin?.direction === direction ? shapeWidth(pin.shape) : undefined;
  };
  const addresses = (side: string, isWhole: (port: number) => boolean): number[] => {
    const widths: number[] = [];
    for (let port = 0; widthOf(`${side}_address${port}`) && isWhole(port); port++)
      widths.push(widthOf(`${side}_address${port}`)!);
    return widths;
  };
  const reads = addresses('read', (port) => widthOf(`read_data${port}`, 'output') === width);
  const writes = addresses('write', (port) => widthOf(`write${port}`) === 1 && widthOf(`write_data${port}`) === width);
  const isComplete = declarations.size === 2 + 2 * reads.length + 3 * writes.length;
  return isComplete && widthOf('clk') === 1 && widthOf('read') === 1 ? { reads, writes } : undefined;
}
