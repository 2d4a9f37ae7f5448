import { Bytes } from './bytes.ts';
import { Op, V128, type ValueType } from './opcodes.ts';

/** An open block, loop or `if`. A branch goes to the start of a loop, and to the end of the others. */
export type Label = number;

const NO_RESULT = 0x40;

/** The body of one function, written instruction by instruction. Its parameters are its first locals. */
export class Code extends Bytes {
  private readonly locals: ValueType[] = [];
  private depth = 0;

  constructor(
    /** What `call` takes. */
    readonly index: number,
    readonly parameters: readonly ValueType[],
    readonly results: readonly ValueType[],
  ) {
    super();
  }

  /** A new local, which is 0 when the function starts. */
  local(type: ValueType): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  op(opcode: number): this {
    return this.byte(opcode);
  }

  i32(value: number): this {
    return this.byte(0x41).signed32(value);
  }

  i64(value: bigint): this {
    return this.byte(0x42).signed64(value);
  }

  get(local: number): this {
    return this.byte(0x20).unsigned(local);
  }

  set(local: number): this {
    return this.byte(0x21).unsigned(local);
  }

  tee(local: number): this {
    return this.byte(0x22).unsigned(local);
  }

  /** A load or a store, at `offset` beyond the address on the stack. */
  access(opcode: number, offset: number): this {
    return this.byte(opcode).byte(0).unsigned(offset);
  }

  /** @param offset For a load or a store, as in `access`. */
  vector(opcode: number, offset?: number): this {
    this.byte(0xfd).unsigned(opcode);
    return offset === undefined ? this : this.byte(0).unsigned(offset);
  }

  /** A constant of four lanes, the lowest first. */
  v128(lanes: readonly number[]): this {
    this.vector(V128.constant);
    for (const lane of lanes) for (let shift = 0; shift < 32; shift += 8) this.byte((lane >>> shift) & 255);
    return this;
  }

  /** Takes a destination, a source and a count of bytes from the stack. */
  copy(): this {
    return this.append([0xfc, 10, 0, 0]);
  }

  /** Takes a destination, a byte and a count from the stack. */
  fill(): this {
    return this.append([0xfc, 11, 0]);
  }

  call(index: number): this {
    return this.byte(0x10).unsigned(index);
  }

  block(result?: ValueType): Label {
    return this.open(0x02, result);
  }

  loop(): Label {
    return this.open(0x03);
  }

  if(result?: ValueType): Label {
    return this.open(0x04, result);
  }

  else(): this {
    return this.byte(Op.else);
  }

  end(): this {
    this.depth--;
    return this.byte(Op.end);
  }

  br(label: Label): this {
    return this.byte(0x0c).unsigned(this.depth - label);
  }

  brIf(label: Label): this {
    return this.byte(0x0d).unsigned(this.depth - label);
  }

  brTable(labels: readonly Label[], otherwise: Label): this {
    this.byte(0x0e).unsigned(labels.length);
    for (const label of labels) this.unsigned(this.depth - label);
    return this.unsigned(this.depth - otherwise);
  }

  /** Its entry in the code section. */
  entry(): Bytes {
    const entry = new Bytes().unsigned(this.locals.length);
    for (const type of this.locals) entry.byte(1).byte(type);
    return entry.append(this.bytes).byte(Op.end);
  }

  private open(opcode: number, result: number = NO_RESULT): Label {
    this.byte(opcode).byte(result);
    return ++this.depth;
  }
}
