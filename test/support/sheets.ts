/** Traces a schematic as an engineer would: along lines, through dots, and from flag to flag by name. */
import { all, boxAround, boxOf, centreOf, children, isA, linesOf, overlap, parseSvg, titleOf } from './svg.ts';

/** `A[3:1]` and `A_3..1` stand for three names. */
function bitsOf(name) {
  const [, stem, first, last, close] = /^(.*[[_])(\d+)(?::|\.\.)(\d+)(\]?)$/.exec(name) ?? [];
  const length = Math.abs(first - last) + 1;
  return stem ? Array.from({ length }, (_, at) => `${stem}${+first + at * Math.sign(last - first)}${close}`) : [name];
}

class Joins {
  parents = new Map();

  find(key) {
    let root = key;
    while (this.parents.has(root)) root = this.parents.get(root);
    if (root !== key) this.parents.set(key, root);
    return root;
  }

  join(a, b) {
    if (this.find(a) !== this.find(b)) this.parents.set(this.find(a), this.find(b));
  }
}

const holds = (box, [x, y]) => box.left <= x && x <= box.right && box.top <= y && y <= box.bottom;

/** The sets of pins and ports that the sheets of one module join, and whatever on them could be misread. */
export function traceSheets(svgs) {
  const [nets, members, faults] = [new Joins(), new Set(), []];
  svgs.forEach((svg, sheet) => {
    const root = parseSvg(svg);
    const copper = wiresOf(root, faults);
    const attach = (point, keys) =>
      keys.forEach((key, bit) => nets.join(key, `${sheet} ${copper.find(`${point}`)} ${bit}`));
    for (const part of all(root, 'part')) {
      for (const pin of all(part, 'pin')) {
        const keys = bitsOf(pin.attributes['data-pin']).map((name) => `${titleOf(part)[0]} ${name}`);
        for (const key of keys) members.add(key);
        attach(linesOf(pin)[0][0], keys);
      }
    }
    for (const flag of ['port', 'stub', 'label'].flatMap((kind) => all(root, kind))) {
      const [caption] = children(flag, 'text');
      const names = bitsOf(caption.text);
      const keys = names.map((name) => `name ${name}`);
      if (isA(flag, 'port')) for (const key of keys) members.add(key);
      if (isA(flag, 'label')) {
        const [x, y] = [caption.x + +caption.attributes.x, caption.y + +caption.attributes.y];
        const below = copper.segments.find(
          ({ box }) => box.top === box.bottom && holds({ ...box, top: box.top - 7 }, [x, y]),
        );
        attach(below.ends[0], keys);
      } else {
        const corners = linesOf(children(flag, 'path')[0])[0];
        for (const point of [corners[0], corners[3]]) attach(point, keys);
      }
    }
  });
  const sets = new Map();
  for (const key of members) sets.set(nets.find(key), [...(sets.get(nets.find(key)) ?? []), key]);
  return { sets: sorted([...sets.values()]), faults };
}

export const sorted = (sets) => sets.map((set) => [...new Set(set)].sort().join(' + ')).sort();

/** Lines join where both end, and at dots. How the file groups them plays no part. */
function wiresOf(root, faults) {
  const nets = all(root, 'net');
  const segments = nets
    .flatMap((net) => children(net, 'path').flatMap(linesOf))
    .map((ends) => ({ ends, box: boxAround(ends) }));
  const dots = nets.flatMap((net) => children(net, 'circle').map(centreOf));
  const joins = Object.assign(new Joins(), { segments });
  const flags = ['port', 'stub'].flatMap((kind) => all(root, kind)).map((flag) => children(flag, 'path')[0]);
  const solids = [...all(root, 'area'), ...flags].map(boxOf);
  const page = { left: 0, top: 0, right: +root.attributes.width, bottom: +root.attributes.height };
  for (const { ends, box } of segments) {
    joins.join(`${ends[0]}`, `${ends[1]}`);
    for (const dot of dots) if (holds(box, dot)) joins.join(`${dot}`, `${ends[0]}`);
    if (box.left < box.right && box.top < box.bottom) faults.push(`slanted at ${ends[0]}`);
    if (solids.some((solid) => overlap(solid, box))) faults.push(`through a symbol at ${ends[0]}`);
    if (!ends.every((end) => holds(page, end))) faults.push(`off the page at ${ends[0]}`);
  }
  for (const { ends } of segments) {
    for (const end of ends)
      for (const other of segments)
        if (holds(other.box, end) && joins.find(`${end}`) !== joins.find(`${other.ends[0]}`))
          faults.push(`touching at ${end}`);
  }
  solids.forEach((solid, at) => {
    if (solids.slice(at + 1).some((other) => overlap(solid, other)))
      faults.push(`symbols overlap at ${solid.left},${solid.top}`);
    if (!holds(page, [solid.left, solid.top]) || !holds(page, [solid.right, solid.bottom]))
      faults.push('a symbol is off the page');
  });
  return joins;
}

/** What the shapes and bubbles of a cell compute from its pins, or undefined if it has no shapes. */
export function functionOf(part) {
  const shapes = ['and', 'or', 'xor', 'mux', 'buffer'].flatMap((kind) =>
    all(part, kind).map((shape) => ({ kind, ...shape })),
  );
  if (!shapes.length) return undefined;
  const bubbles = all(part, 'bubble').map(centreOf);
  const leads = all(part, 'pin').map((pin) => ({ name: pin.attributes['data-pin'], end: linesOf(pin)[0][1] }));
  const output = leads.pop();
  const lines = children(part, 'path').flatMap((path) => (path.attributes.class ? [] : linesOf(path)));
  const hasBubble = ([x, y]) => bubbles.some((centre) => Math.abs(centre[0] + 3 - x) < 0.2 && centre[1] === y);
  const owner = ([x, y]) =>
    shapes
      .filter((shape) => shape.x <= x && x <= shape.x + 14)
      .sort((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y))[0];
  const at = (point) => {
    const lead = leads.find(({ end }) => `${end}` === `${point}`);
    if (lead) return (pins) => pins[lead.name];
    const [shape] = shapes.filter(({ x, y }) => y === point[1] && x < point[0]).sort((a, b) => b.x - a.x);
    const entering = lines.filter((line) => owner(line.at(-1)) === shape).sort((a, b) => a.at(-1)[1] - b.at(-1)[1]);
    const operands = entering.map((line) => ({ value: at(line[0]), flip: +hasBubble(line.at(-1)) }));
    const flip = +hasBubble(point);
    return (pins) => {
      const bits = operands.map(({ value, flip }) => value(pins) ^ flip);
      const ones = bits.filter((bit) => bit).length;
      const values = {
        and: ones === bits.length,
        or: ones > 0,
        xor: ones % 2,
        mux: bits[bits[2]],
        buffer: pins[leads[0].name],
      };
      return +values[shape.kind] ^ flip;
    };
  };
  return at(output.end);
}
