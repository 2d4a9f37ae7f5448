// Compiles a nearley grammar as nearleyc does, without a process for each.
import { createRequire } from 'node:module';
import { read } from './workspace.js';

const require = createRequire(import.meta.url);
const { Grammar, Parser } = require('nearley');
const { version } = require('nearley/package.json');
const [compile, generate, lint, language] = ['compile', 'generate', 'lint', 'nearley-language-bootstrapped'].map(
  (name) => require(`nearley/lib/${name}.js`),
);

export function compileGrammar(path) {
  const [tree] = new Parser(Grammar.fromCompiled(language)).feed(`${read(path)}\n`).results;
  if (!tree) throw new Error(`${path} ends within a rule`);
  const compiled = compile(tree, { version, args: [path] });
  lint(compiled, { out: process.stderr, version });
  // nearley's output is not strictly typed. The actions that it calls are.
  return `// @ts-nocheck\n${generate(compiled, 'grammar')}`;
}
