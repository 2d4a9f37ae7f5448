/** The examples in the manual. */
import { join } from 'node:path';
import { read } from './files.ts';
import { root } from './needs.ts';

export const page = (name) => read(join(root, name));

export const blocks = (name, language) =>
  [...page(name).matchAll(/^```(\w*)\n([^]*?)^```/gm)]
    .filter((match) => match[1] === language)
    .map((match) => match[2]);
