/** Reads drawings back as a viewer sees them: through a strict XML parser, and by where things are. */
import { SaxesParser } from 'saxes';

/** A tree of elements, each with the sum of the translations around it. Throws unless the text is well-formed. */
export function parseSvg(text) {
  const parser = new SaxesParser();
  const open = [{ children: [], x: 0, y: 0, text: '' }];
  parser.on('opentag', ({ name, attributes }) => {
    const parent = open.at(-1);
    const [, x = 0, y = 0] = /translate\((\S+) (\S+)\)/.exec(attributes.transform ?? '') ?? [];
    const node = { name, attributes, children: [], text: '', x: parent.x + +x, y: parent.y + +y };
    parent.children.push(node);
    open.push(node);
  });
  parser.on('text', (words) => (open.at(-1).text += words));
  parser.on('closetag', () => open.pop());
  parser.write(text).close();
  return open[0].children[0];
}

export const everything = (node) => [node, ...node.children.flatMap(everything)];
export const isA = (node, kind) => node.attributes.class?.split(' ').includes(`ds-${kind}`) ?? false;
export const all = (node, kind) => everything(node).filter((one) => isA(one, kind));
export const children = (node, name) => node.children.filter((child) => child.name === name);
export const titleOf = (node) => children(node, 'title')[0].text.split('\n');
export const textsOf = (node) => everything(node).flatMap((one) => (one.name === 'text' ? one.text : []));
export const centreOf = ({ x, y, attributes }) => [x + +attributes.cx, y + +attributes.cy];

/** The corners of each piece of a path of straight lines. */
export function linesOf(node) {
  const pieces = [];
  let [x, y] = [0, 0];
  for (const [, command, numbers] of node.attributes.d.matchAll(/([A-Za-z])([^A-Za-z]*)/g)) {
    const [a, b] = numbers.split(' ').map(Number);
    if (command === 'Z') continue;
    const moves = { M: [a, b], L: [a, b], l: [x + a, y + b], H: [a, y], h: [x + a, y], V: [x, a], v: [x, y + a] };
    [x, y] = moves[command];
    if (command === 'M') pieces.push([]);
    pieces.at(-1).push([node.x + x, node.y + y]);
  }
  return pieces;
}

export function boxOf(node) {
  const { x, y, width, height } = node.attributes;
  const corner = [node.x + +x, node.y + +y];
  const points = node.name === 'rect' ? [corner, [corner[0] + +width, corner[1] + +height]] : linesOf(node).flat();
  return boxAround(points);
}

export function boxAround(points) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { left: Math.min(...xs), right: Math.max(...xs), top: Math.min(...ys), bottom: Math.max(...ys) };
}

/** Touching is not overlapping. */
export const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
