// Writes an entry point's types as one file, which imports nothing and holds only what the exports reach.
import { surfaceOf } from './surface.js';

export function declarationFile(source) {
  const { exports, declarations } = surfaceOf(source);
  const taken = new Set(declarations.flatMap(({ globals }) => [...globals]));
  const names = new Map();
  // What is exported comes first, and so keeps its name.
  for (const declaration of declarations) {
    let { name } = declaration;
    for (let count = 2; taken.has(name); count++) name = `${declaration.name}_${count}`;
    taken.add(name);
    names.set(declaration, name);
  }
  const nameOf = (declaration) => names.get(declaration);
  return [...declarations.map((declaration) => textOf(declaration, nameOf)), exportList(exports, nameOf)].join('\n');
}

export const textOf = ({ parts }, nameOf) =>
  parts.map((part) => (typeof part === 'string' ? part : nameOf(part))).join('');

export function exportList(exports, nameOf) {
  const lines = exports.map(({ name, declaration, typeOnly }) => {
    const local = nameOf(declaration);
    return `    ${typeOnly ? 'type ' : ''}${local === name ? name : `${local} as ${name}`},\n`;
  });
  return `export {\n${lines.join('')}};\n`;
}
