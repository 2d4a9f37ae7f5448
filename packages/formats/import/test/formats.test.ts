import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { importFormatOf } from '@decksmith/format-import';
import { SourceFile } from '@decksmith/source';
import { read } from '../../../../test/support/files.ts';
import { root } from '../../../../test/support/needs.ts';
import { netlistFixture } from './support.ts';

const formatOf = (text, name = '-') => importFormatOf(new SourceFile(name, text));

test('the extension comes first, in any case', () => {
  const names = ['a.BLIF', 'a.aig', 'a.aag', 'a.bench', 'a.json', 'a.v', 'a.ddl', 'v'];
  expect(names.map((name) => formatOf('', name)).join()).toBe('blif,aiger,aiger,bench,yosys-json,verilog,,');
});

test('then the content', () => {
  const texts = ['tally.blif', 'toggle.aag', 'majority.bench', 'gates.v'].map((name) => read(netlistFixture(name)));
  const all = [...texts, '{\n  "creator": "Yosys"'];
  expect(all.map((text) => formatOf(text))).toEqual(['blif', 'aiger', 'bench', 'verilog', 'yosys-json']);
});

test('decks, tables and fuse files are not claimed', () => {
  const fixtures = ['ddl', 'pla', 'kiss'].flatMap((kind) =>
    readdirSync(join(root, 'fixtures', kind))
      .filter((name) => name.includes('.'))
      .map((name) => read(join(root, 'fixtures', kind, name))),
  );
  const lookalikes = [
    '.model m\n.start_kiss\n.i 1\n.o 1\n0 a a 1\n.end_kiss\n.end',
    '.model m\n.inputs a\n.outputs y\n.i 1\n.o 1\n0 a a 1',
    'INPUT(1:8) is what this deck reads.\n<SY> S: <TE> INPUT(8)..',
    'INPUT(8)\n<SY> S: <TE> INPUT(8)..',
    'module library; for a deck\n<MO> M',
    'module m;\x02QF2194*\x030000',
  ];
  for (const text of [...fixtures, ...lookalikes]) expect(formatOf(text)).toBeUndefined();
});
