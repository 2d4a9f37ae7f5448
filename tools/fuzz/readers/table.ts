/** Every reader of users' files that we wrote, with its seeds. */
import { writeAiger } from '@decksmith/format-netlist';
import type { Imported } from '@decksmith/pipeline/internal';
import * as companions from './companions.ts';
import { configuration } from './configuration.ts';
import { binaryFuseSeeds, dumpSeeds, jedecSeeds, mendBinaryFuses, mendDump } from './fuses.ts';
import { imageReader } from './images.ts';
import { inputIn, readingOf } from './inputs.ts';
import { mutateJson } from './json-mutations.ts';
import { cellLibrary } from './libraries.ts';
import { fixture, type Reader, type Sample, sample, seedsIn } from './reader.ts';
import { savedSeeds } from './saved.ts';
import { yosysSeeds } from './yosys.ts';

const reader = (name: string, read: Reader['read'], ...fixtures: string[]): Reader => ({
  name,
  read,
  seeds: () => seedsIn(name, ...fixtures),
});

/** One that `--from` names. */
const format = (name: string, ...fixtures: string[]): Reader =>
  reader(name, (one, triesRepairs) => readingOf(inputIn(one, name, triesRepairs)), ...fixtures);

const LANGUAGES = [
  format('ddl', 'ddl/computer.ddl', 'ddl/averager.ddl', 'ddl/modules.ddl', 'ddl/operators.ddl'),
  format('ddlp', 'ddlp/sorter.ddlp', 'ddlp/fields.ddlp'),
  format('cdl', 'cdl/computer.cdl', 'cdl/operators.cdl'),
  format('ahpl', 'ahpl/link.ahpl', 'ahpl/units.ahpl'),
  format('isps', 'isps/wren.isp', 'isps/mailbox.isp'),
  format('lidex', 'lidex/arbiter.lidex', 'lidex/units.lidex'),
  format('fmsim', 'fmsim/gcd.fmsim', 'fmsim/stack.fmsim'),
  format('ella', 'ella/shared.ella'),
  format('qudos', 'qudos/tally.qudos'),
  format('bolt', 'bolt/cell.bolt', 'bolt/shifter.bolt'),
  format('cmos', 'cmos/nand.cmos', 'cmos/weak.cmos'),
];

function binaryAigerSeeds(): Sample[] {
  const written = ['netlists/tally.blif', 'netlists/majority.bench'].map((path, at) =>
    sample(`${at}.aig`, writeAiger((inputIn(fixture(path)) as Imported).network, 'binary')),
  );
  return [...written, sample('bad.aig', 'aig 4 1 2 1 1 1\n8 1\n5 6\n8\n7\n\x02\x03i0 a\nb0 never\nc\nA remark.\n')];
}

const TABLES_AND_NETLISTS: readonly Reader[] = [
  format('pla', 'pla/segments.pla'),
  format('kiss2', 'kiss/turnstile.kiss2'),
  { ...format('jedec'), seeds: jedecSeeds },
  { ...format('dump'), name: 'binary-fuses', seeds: binaryFuseSeeds, mend: mendBinaryFuses },
  { ...format('dump'), seeds: dumpSeeds, mend: mendDump },
  format('blif', 'netlists/tally.blif'),
  format('aiger', 'netlists/toggle.aag'),
  { ...format('aiger'), name: 'binary-aiger', seeds: binaryAigerSeeds },
  format('bench', 'netlists/majority.bench'),
  { ...format('yosys-json'), seeds: yosysSeeds, reshape: mutateJson },
  format('verilog', 'netlists/gates.v'),
];

const shortest = (one: Reader): Sample => one.seeds().reduce((a, b) => (b.bytes.length < a.bytes.length ? b : a));

export const READERS: readonly Reader[] = [
  ...LANGUAGES,
  reader('ddl-library', companions.moduleLibrary, 'ddl/library/stepper.ddl'),
  reader('ddlsim', companions.commandDeck),
  reader('property', companions.condition),
  reader('ctl', companions.formula),
  reader('debugger', companions.debuggerScript),
  reader('names', companions.names),
  reader('stimulus', companions.stimulus),
  reader('pins', companions.pinFile, 'pla/segments.pins'),
  ...TABLES_AND_NETLISTS,
  reader('liberty', cellLibrary),
  reader('genlib', cellLibrary),
  ...(['readmemh', 'ihex-le', 'ihex-be', 'ihex-words', 'bin-le', 'bin-be', undefined] as const).map(imageReader),
  { ...format('saved'), seeds: () => savedSeeds(LANGUAGES.flatMap(({ name }) => seedsIn(name))), reshape: mutateJson },
  { ...reader('configuration', configuration), reshape: mutateJson },
  {
    name: 'any-file',
    seeds: () => [...LANGUAGES, ...TABLES_AND_NETLISTS].map(shortest),
    read: (one, triesRepairs) => readingOf(inputIn(one, undefined, triesRepairs)),
    disguised: 0.9,
  },
];
