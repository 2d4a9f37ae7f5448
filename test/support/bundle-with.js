// Copied into a project and run there: `bundle-with.js BUNDLER ENTRY...` builds each entry as out/BUNDLER/ENTRY, and
// prints what the bundler has said of it. Places are `file:line:column`, with the bundler's own numbers.
import { basename, relative, resolve } from 'node:path';
import { promisify } from 'node:util';

const [bundler, ...entries] = process.argv.slice(2);
const { default: decksmith } = await import(`decksmith/${bundler}`);
const tool = await import(bundler);
const plugins = () => [decksmith({ modulePath: ['library'], effort: 'fast' })];
const out = resolve('out', bundler);
const named = (path) => relative('.', path);
const logged = ({ loc, message }) => `${named(loc.file)}:${loc.line}:${loc.column} ${message}`;

const BUILDS = {
  async rollup(input) {
    const warnings = [];
    try {
      const build = await tool.rollup({ input, plugins: plugins(), onwarn: (log) => warnings.push(logged(log)) });
      await build.write({ dir: out });
      return { warnings, errors: [], watched: build.watchFiles.map(named) };
    } catch (error) {
      return { warnings, errors: [logged(error)] };
    }
  },
  async esbuild(input) {
    const options = { entryPoints: [input], bundle: true, format: 'esm', outdir: out, logLevel: 'silent' };
    const { errors, warnings } = await tool.build({ ...options, plugins: plugins() }).catch((error) => error);
    const all = (messages) => messages.map(({ location, text }) => logged({ loc: location, message: text }));
    return { warnings: all(warnings), errors: all(errors) };
  },
  async webpack(input) {
    const output = { path: out, filename: basename(input) };
    const stats = await promisify(tool.default)({ mode: 'none', entry: `./${input}`, output, plugins: plugins() });
    const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
    const all = (messages) => messages.map(({ message }) => message);
    return {
      warnings: all(warnings),
      errors: all(errors),
      watched: [...stats.compilation.fileDependencies].map(named),
    };
  },
};

const results = [];
for (const entry of entries) results.push(await BUILDS[bundler](entry));
console.log(JSON.stringify(results));
