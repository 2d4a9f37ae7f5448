/** A facility's own numbering, read from left to right. The leftmost bit is the most significant. */
export interface Range {
  readonly left: number;
  readonly right: number;
}

/** No range: one bit. One: a vector. Two: rows and columns, stored row after row. */
export type Shape = readonly [] | readonly [Range] | readonly [Range, Range];

export const rangeLength = ({ left, right }: Range): number => Math.abs(left - right) + 1;

export const shapeWidth = (shape: Shape): number =>
  (shape as readonly Range[]).reduce((width, range) => width * rangeLength(range), 1);

/** The shape of something generated: a single bit, or bits 1 to `width`. */
export const plainShape = (width: number): Shape => (width === 1 ? [] : [{ left: 1, right: width }]);

/** How far a subscript is from the right end, or undefined outside the range. */
function offsetIn(range: Range, subscript: number): number | undefined {
  const offset = range.left >= range.right ? subscript - range.right : range.right - subscript;
  return offset >= 0 && offset < rangeLength(range) ? offset : undefined;
}

export function subscriptAt(range: Range, offset: number): number {
  return range.left >= range.right ? range.right + offset : range.right - offset;
}

/** The numbering for formats that have only vectors: rows and columns become `width - 1` down to 0. */
export function flatRange(shape: Shape): Range | undefined {
  return shape.length === 2 ? { left: shapeWidth(shape) - 1, right: 0 } : shape[0];
}

/** `(0:8)`, `(1:3,4:1)`, or nothing for one bit. */
export function shapeText(shape: Shape): string {
  return shape.length ? `(${shape.map(({ left, right }) => `${left}:${right}`).join(',')})` : '';
}

/** The subscripts of one bit: `[3]`, `[row, column]`, or none. */
export function bitSubscripts(shape: Shape, offset: number): number[] {
  if (shape.length < 2) return shape.map((range) => subscriptAt(range, offset));
  const [rows, columns] = shape as readonly [Range, Range];
  const length = rangeLength(columns);
  return [subscriptAt(rows, Math.floor(offset / length)), subscriptAt(columns, offset % length)];
}

/** The offsets of the bits that subscripts select, leftmost first; undefined if one is out of range. */
export function selectOffsets(shape: Shape, subscripts: readonly Range[]): number[] | undefined {
  const ranges: readonly Range[] = shape.length ? shape : [{ left: 1, right: 1 }];
  if (subscripts.length > ranges.length) return undefined;
  let offsets = [0];
  for (const [index, range] of ranges.entries()) {
    const { left, right } = subscripts[index] ?? range;
    const from = offsetIn(range, left);
    const to = offsetIn(range, right);
    if (from === undefined || to === undefined) return undefined;
    const steps = Array.from({ length: Math.abs(from - to) + 1 }, (_, step) => (from > to ? from - step : from + step));
    offsets = offsets.flatMap((outer) => steps.map((step) => outer * rangeLength(range) + step));
  }
  return offsets;
}

/** Gathers offsets, leftmost first, into runs of neighbouring bits. */
export function runsOf(offsets: readonly number[]): { low: number; width: number }[] {
  const runs: { low: number; width: number }[] = [];
  for (const offset of offsets) {
    const last = runs.at(-1);
    if (last?.low === offset + 1) {
      last.low--;
      last.width++;
    } else runs.push({ low: offset, width: 1 });
  }
  return runs;
}
