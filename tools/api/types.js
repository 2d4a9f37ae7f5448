// The report of the public types. Each declaration is printed once, in the report of the package that has its source.
import { basename, join, sep } from 'node:path';
import { AMBIENT, ENTRIES } from '../build/entries.js';
import { entryOf, standalone } from '../build/package.js';
import { exportList, textOf } from '../build/types/declarations.js';
import { surfaceOf } from '../build/types/surface.js';
import { product, read } from '../build/workspace.js';

const shortName = ({ manifest }) => manifest.name.replace(/^@.*\//, '');
const fenced = (code) => `\`\`\`ts\n${code.trim()}\n\`\`\`\n`;
const withoutComments = (code) => code.replace(/\/\*\*[^]*?\*\/\s*/g, '');

/** The report in which a declaration stands. */
function ownerOf({ path }) {
  const found = standalone.find(({ folder }) => path.startsWith(join(folder, sep)));
  return found ? shortName(found) : product.name;
}

/** By the name of the file in api/. */
export function typeReports() {
  const entries = [
    ...ENTRIES.filter(({ subpath }) => subpath).map(({ subpath, source }) => ({
      owner: product.name,
      title: product.name + subpath.slice(1),
      ...surfaceOf(source),
    })),
    ...standalone.map((found) => ({
      owner: shortName(found),
      title: found.manifest.name,
      ...surfaceOf(entryOf(found).source),
    })),
  ];
  const labels = labelsOf([...new Set(entries.flatMap(({ declarations }) => declarations))]);

  const reportOf = (owner) => {
    const nameOf = (declaration) => {
      const home = ownerOf(declaration);
      return home === owner ? labels.get(declaration) : `${home}.${labels.get(declaration)}`;
    };
    const own = [...labels.keys()].filter((declaration) => ownerOf(declaration) === owner);
    own.sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
    const ambient = owner === product.name ? Object.entries(AMBIENT) : [];
    const sections = [
      ...entries
        .filter((entry) => entry.owner === owner)
        .map(({ title, exports }) => [title, exportList(exports, nameOf)]),
      ...ambient.map(([subpath, source]) => [owner + subpath.slice(1), withoutComments(read(source))]),
      ['Declarations', own.map((declaration) => withoutComments(textOf(declaration, nameOf))).join('\n')],
    ];
    return [
      `# Public API: ${owner}\n\nWritten by \`npm run api\`. A name such as \`ir.Design\` is declared in ir.api.md.\n`,
      ...sections.filter(([, code]) => code).map(([title, code]) => `## ${title}\n\n${fenced(code)}`),
    ].join('\n');
  };
  return Object.fromEntries(entries.map(({ owner }) => owner).map((owner) => [`${owner}.api.md`, reportOf(owner)]));
}

/** Where one report has two declarations of a name, each is marked with its file. */
function labelsOf(declarations) {
  const keyOf = (declaration) => `${ownerOf(declaration)} ${declaration.name}`;
  const counts = new Map();
  for (const key of declarations.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return new Map(
    declarations.map((declaration) => {
      const { name, path } = declaration;
      return [declaration, counts.get(keyOf(declaration)) > 1 ? `${name}$${basename(path, '.ts')}` : name];
    }),
  );
}
