// Finds all that an entry point promises: its exports, and each declaration that their types reach.
import { relative } from 'node:path';
import { inRoot, root } from '../workspace.js';
import { ts } from './compiler.js';
import { moduleAt, moduleFrom } from './module.js';

const { SyntaxKind } = ts;
const known = new Map();

/**
 * An export is `{ name, declaration, typeOnly }`. A declaration is `{ path, name, parts, globals }`, where `parts` is
 * its text, with a declaration wherever one is named. So whoever prints it can choose the names.
 */
export function surfaceOf(source) {
  const module = moduleAt(inRoot(source));
  const exports = [...new Set(exportedNames(module))].sort().map((name) => ({ name, ...mustExport(module, name) }));
  const declarations = new Set(exports.map(({ declaration }) => declaration));
  for (const { parts } of declarations) for (const part of parts) if (typeof part !== 'string') declarations.add(part);
  return { exports, declarations: [...declarations] };
}

const exportedNames = (module) => [
  ...module.exported.keys(),
  ...module.stars.flatMap(({ from }) => exportedNames(moduleFrom(module, from))).filter((name) => name !== 'default'),
];

function mustExport(module, name) {
  const found = findExport(module, name);
  if (!found)
    throw new Error(`${relative(root, module.path)}: a public type needs ${name}, which is not exported here`);
  return found;
}

function findExport(module, name) {
  const link = module.exported.get(name);
  if (link) return follow(module, link);
  for (const { from, typeOnly } of module.stars) {
    const found = findExport(moduleFrom(module, from), name);
    if (found) return { ...found, typeOnly: typeOnly || found.typeOnly };
  }
}

function follow(module, { from, name, typeOnly }) {
  const found = from ? mustExport(moduleFrom(module, from), name) : findLocal(module, name);
  return found && { ...found, typeOnly: typeOnly || found.typeOnly };
}

function findLocal(module, name) {
  if (module.imported.has(name)) return follow(module, module.imported.get(name));
  if (!module.declared.has(name)) return undefined;
  if (module.faults.has(name)) throw new Error(module.faults.get(name));
  const key = `${name} ${module.path}`;
  if (!known.has(key)) {
    const declaration = { path: module.path, name, parts: [], globals: new Set() };
    known.set(key, declaration);
    for (const statement of module.declared.get(name)) addParts(declaration, module, statement);
  }
  const isType = (statement) => ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  return { declaration: known.get(key), typeOnly: module.declared.get(name).every(isType) };
}

function addParts(declaration, module, statement) {
  const { text } = statement.getSourceFile();
  let at = statement.jsDoc?.at(-1).getStart() ?? statement.getStart();
  const replace = (start, end, part) => {
    declaration.parts.push(text.slice(at, start), part);
    at = end;
  };
  const parameters = new Set(typeParametersIn(statement));

  const visit = (node) => {
    if (isHidden(node)) return replace(node.pos, node.end, '');
    if (node.kind === SyntaxKind.ExportKeyword) return replace(node.getStart(), node.end + 1, '');
    if (node.kind === SyntaxKind.DefaultKeyword)
      return replace(node.getStart(), node.end + 1, ts.isInterfaceDeclaration(statement) ? '' : 'declare ');
    if (ts.isImportTypeNode(node)) {
      const found = mustExport(moduleFrom(module, node.argument.literal.text), node.qualifier?.text);
      replace(node.getStart(), node.qualifier.end, node.isTypeOf ? 'typeof ' : '');
      declaration.parts.push(found.declaration);
      return node.typeArguments?.forEach(visit);
    }
    if (!ts.isIdentifier(node)) return ts.forEachChild(node, (child) => void visit(child));
    if (!(isReference(node) || isOwnName(node, statement)) || parameters.has(node.text)) return;

    const link = module.imported.get(node.text);
    if (link?.name === '*') {
      const member = node.parent.right ?? node.parent.name;
      return replace(node.getStart(), member.end, follow(module, { ...link, name: member.text }).declaration);
    }
    const found = findLocal(module, node.text);
    if (found) replace(node.getStart(), node.end, found.declaration);
    else declaration.globals.add(node.text);
  };
  visit(statement);
  replace(statement.end, statement.end, '\n');
}

/** With a private member, two copies of a class would be two types, and one package could not take another's data. */
const isHidden = (node) =>
  ts.isClassElement(node) &&
  !ts.isConstructorDeclaration(node) &&
  ((node.name && ts.isPrivateIdentifier(node.name)) ||
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier);

const isOwnName = (node, statement) =>
  node === statement.name || (ts.isVariableDeclaration(node.parent) && node === node.parent.name);

function isReference(node) {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return node === parent.left && isReference(parent);
  if (ts.isPropertyAccessExpression(parent)) return node === parent.expression;
  return [parent.typeName, parent.exprName, parent.expression].includes(node);
}

function typeParametersIn(node, names = []) {
  if (ts.isTypeParameterDeclaration(node)) names.push(node.name.text);
  ts.forEachChild(node, (child) => void typeParametersIn(child, names));
  return names;
}
