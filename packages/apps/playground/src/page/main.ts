import { charsetNamed, CHARSETS, decodeFile, limits } from '@decksmith/source';
import type { Answer, Catalogue } from '../messages.ts';
import { Downloads } from './downloads.ts';
import { Editor } from './editor.ts';
import { Runner } from './runner.ts';
import { showAnswer } from './views.ts';

declare const CATALOGUE: Catalogue;

/** Milliseconds without typing before a run starts. */
const PAUSE = 350;
const BINARY = /\.(?:aig|bin|rom)$/i;

const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;
const select = element<HTMLSelectElement>;
const [example, from, device, effort] = [select('example'), select('from'), select('device'), select('effort')];
const charset = select('charset');
const guessed = charset.options[0]!;
const [views, status] = [element('views'), element('status')];
const stimulus = element<HTMLTextAreaElement>('stimulus');
const picker = element<HTMLInputElement>('picker');

const editor = new Editor(element('editor'), () => schedule(PAUSE));
const downloads = new Downloads(select('results'), element('download'));
const runner = new Runner(finish);
let deck: { name: string; bytes?: Uint8Array } = { name: '' };
/** The deck that was opened from a file, to decode again in another character set. */
let opened: File | undefined;
let pause: number | undefined;

function schedule(delay: number): void {
  runner.cancel();
  downloads.suspend();
  views.ariaBusy = 'true';
  status.textContent = 'Running…';
  clearTimeout(pause);
  pause = setTimeout(() => {
    const choices = { from: from.value, device: device.value, effort: effort.value, stimulus: stimulus.value };
    runner.run({ name: deck.name, contents: deck.bytes ?? editor.text, ...choices });
  }, delay);
}

function finish(answer: Answer): void {
  const result = 'problem' in answer ? undefined : answer;
  showAnswer(views, answer);
  editor.showMarks(result?.marks ?? []);
  downloads.offer([...(result?.downloads ?? []), ...(deck.bytes ? [] : [{ name: deck.name, text: editor.text }])]);
  views.ariaBusy = 'false';
  status.textContent = '';
}

function openDeck(name: string, contents: string | Uint8Array, csv = ''): void {
  guessed.text = 'guessed';
  const isText = typeof contents === 'string';
  deck = isText ? { name } : { name, bytes: contents };
  element('name').textContent = name;
  editor.open(isText ? contents : 'This file is binary, and cannot be edited.', !isText);
  from.value = '';
  setStimulus(csv);
}

function setStimulus(csv: string): void {
  stimulus.value = csv;
  if (csv) stimulus.closest('details')!.open = true;
  schedule(0);
}

function openExample(): void {
  const { name, text, stimulus: csv } = CATALOGUE.examples[example.selectedIndex]!;
  opened = undefined;
  openDeck(name, text, csv);
}

async function openFile(file: File): Promise<void> {
  if (file.size > limits.fileBytes) throw new Error(`it is larger than the limit of ${limits.fileBytes / 2 ** 20} MiB`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  if (/\.csv$/i.test(file.name))
    return setStimulus(
      decodeFile(file.name, bytes, { charset: charsetNamed(charset.value || undefined), isBorrowed: true }).text,
    );
  example.selectedIndex = -1;
  const csv = file === opened ? stimulus.value : '';
  opened = file;
  if (BINARY.test(file.name)) return openDeck(file.name, bytes, csv);
  const { text, decoding } = decodeFile(file.name, bytes, { charset: charsetNamed(charset.value || undefined) });
  openDeck(file.name, text, csv);
  const rivals = decoding?.rivals.map((rival) => rival.decoding!.charset) ?? [];
  if (!charset.value && decoding)
    guessed.text = `guessed: ${decoding.charset}${rivals.length ? `, but may be ${rivals.join(' or ')}` : ''}`;
}

function tryToOpen(file: File | undefined): void {
  if (file) openFile(file).catch((error: Error) => (status.textContent = `Cannot read ${file.name}: ${error.message}`));
}

example.append(...CATALOGUE.examples.map(({ title, name }) => new Option(title, name)));
from.append(...CATALOGUE.formats.map((name) => new Option(name)));
device.append(...CATALOGUE.devices.map((name) => new Option(name)));
charset.append(...CHARSETS.map((name) => new Option(name)));
charset.onchange = () => tryToOpen(opened);
example.onchange = openExample;
for (const choice of [from, device, effort]) choice.onchange = () => schedule(0);
stimulus.oninput = () => schedule(PAUSE);
element('open').onclick = () => picker.click();
picker.onchange = () => {
  tryToOpen(picker.files?.[0]);
  picker.value = '';
};
document.addEventListener('decksmith:source', (event) => {
  const places = (event as CustomEvent<string[]>).detail.map((link) => link.split(':').map(Number));
  editor.showLines(places.flatMap(([file, line]) => (file === 0 ? line! : [])));
});

if (location.protocol === 'file:')
  finish({ problem: 'A browser starts no worker from a file. Serve this folder, or run decksmith playground.' });
else openExample();
