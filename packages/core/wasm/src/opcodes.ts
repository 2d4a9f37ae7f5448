/** Codes from the WebAssembly Core Specification, release 2.0, section 5. */

export const Type = { i32: 0x7f, i64: 0x7e, v128: 0x7b } as const;
export type ValueType = (typeof Type)[keyof typeof Type];

/** Instructions with no operand in the code. */
export const Op = { unreachable: 0x00, else: 0x05, end: 0x0b, return: 0x0f, drop: 0x1a, select: 0x1b } as const;

export const I32 = {
  load: 0x28,
  load8: 0x2d,
  load16: 0x2f,
  store: 0x36,
  store8: 0x3a,
  store16: 0x3b,
  eqz: 0x45,
  eq: 0x46,
  ne: 0x47,
  ltU: 0x49,
  gtU: 0x4b,
  leU: 0x4d,
  geU: 0x4f,
  popcnt: 0x69,
  add: 0x6a,
  sub: 0x6b,
  mul: 0x6c,
  remU: 0x70,
  and: 0x71,
  or: 0x72,
  xor: 0x73,
  shl: 0x74,
  shrS: 0x75,
  shrU: 0x76,
  fromI64: 0xa7,
} as const;

export const I64 = {
  load: 0x29,
  load8: 0x31,
  load16: 0x33,
  load32: 0x35,
  store: 0x37,
  store8: 0x3c,
  store16: 0x3d,
  store32: 0x3e,
  eqz: 0x50,
  eq: 0x51,
  ne: 0x52,
  ltU: 0x54,
  gtU: 0x56,
  leU: 0x58,
  geU: 0x5a,
  popcnt: 0x7b,
  add: 0x7c,
  sub: 0x7d,
  mul: 0x7e,
  remU: 0x82,
  and: 0x83,
  or: 0x84,
  xor: 0x85,
  shl: 0x86,
  shrS: 0x87,
  shrU: 0x88,
  fromU32: 0xad,
} as const;

/** Vector instructions, which `Code.vector` writes after their prefix. The lanes are four of 32 bits. */
export const V128 = {
  load: 0,
  store: 11,
  constant: 12,
  splat: 17,
  not: 77,
  and: 78,
  andNot: 79,
  or: 80,
  xor: 81,
  shrU: 173,
  add: 174,
  mul: 181,
} as const;
