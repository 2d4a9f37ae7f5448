// Reads what one source file declares, imports and exports. No type is inferred, which is what makes it quick.
import { dirname, join, relative, resolve } from 'node:path';
import { packages, read, root } from '../workspace.js';
import { ts } from './compiler.js';

const modules = new Map();

/**
 * - `declared`: by name, the statements of its declaration file.
 * - `imported`, `exported`: by name, `{ from, name, typeOnly }`. Without `from` it is local; `*` is a namespace.
 * - `stars`: `{ from, typeOnly }` for each `export *`.
 * - `faults`: by name, why a declaration cannot be written without inference.
 */
export function moduleAt(path) {
  if (!modules.has(path)) modules.set(path, readModule(path));
  return modules.get(path);
}

/** The module that `from` names in `module`. */
export function moduleFrom(module, from) {
  if (from.startsWith('.')) return moduleAt(resolve(dirname(module.path), from));
  const [scope, name, ...rest] = from.split('/');
  const found = packages.find(({ manifest }) => manifest.name === `${scope}/${name}`);
  if (!found) throw new Error(`${relative(root, module.path)}: a public type needs ${from}, which users may not have`);
  const { exports } = found.manifest;
  return moduleAt(join(found.folder, typeof exports === 'string' ? exports : exports[['.', ...rest].join('/')]));
}

function readModule(path) {
  const { outputText, diagnostics } = ts.transpileDeclaration(read(path), {
    fileName: path,
    reportDiagnostics: true,
    compilerOptions: { stripInternal: true, strict: true, newLine: ts.NewLineKind.LineFeed },
  });
  const module = { path, declared: new Map(), imported: new Map(), exported: new Map(), stars: [], faults: new Map() };
  for (const statement of ts.createSourceFile(path, outputText, ts.ScriptTarget.Latest, true).statements) {
    if (ts.isImportDeclaration(statement)) readImport(module, statement);
    else if (ts.isExportDeclaration(statement)) readExport(module, statement);
    else if (ts.isExportAssignment(statement)) module.exported.set('default', { name: statement.expression.text });
    else readDeclaration(module, statement);
  }
  for (const { file, start, messageText } of diagnostics) {
    const statement = file.statements.find(({ end }) => start < end);
    const place = `${relative(root, path)}:${file.getLineAndCharacterOfPosition(start).line + 1}`;
    for (const name of statement ? namesOf(statement) : [])
      module.faults.set(name, `${place}: ${name} is public: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`);
  }
  return module;
}

function readImport({ imported }, { importClause: clause, moduleSpecifier: { text: from } }) {
  if (clause?.name) imported.set(clause.name.text, { from, name: 'default', typeOnly: clause.isTypeOnly });
  const bindings = clause?.namedBindings;
  if (bindings && ts.isNamespaceImport(bindings)) imported.set(bindings.name.text, { from, name: '*' });
  for (const { name, propertyName = name, isTypeOnly } of bindings?.elements ?? [])
    imported.set(name.text, { from, name: propertyName.text, typeOnly: isTypeOnly || clause.isTypeOnly });
}

function readExport({ path, exported, stars }, { exportClause, moduleSpecifier, isTypeOnly: typeOnly }) {
  const from = moduleSpecifier?.text;
  if (!exportClause) stars.push({ from, typeOnly });
  else if (!exportClause.elements) throw new Error(`${relative(root, path)}: a public module exports a namespace`);
  for (const { name, propertyName = name, isTypeOnly } of exportClause?.elements ?? [])
    exported.set(name.text, { from, name: propertyName.text, typeOnly: typeOnly || isTypeOnly });
}

function readDeclaration({ declared, exported }, statement) {
  const has = (kind) => statement.modifiers?.some((modifier) => modifier.kind === kind);
  for (const name of namesOf(statement)) {
    declared.set(name, [...(declared.get(name) ?? []), statement]);
    if (has(ts.SyntaxKind.ExportKeyword)) exported.set(has(ts.SyntaxKind.DefaultKeyword) ? 'default' : name, { name });
  }
}

function namesOf(statement) {
  if (ts.isExportAssignment(statement)) return ['_default'];
  return (statement.declarationList?.declarations ?? [statement]).flatMap(({ name }) => name?.text ?? []);
}
