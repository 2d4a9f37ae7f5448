import type { Download } from '../messages.ts';

/** Offers the deck and the results of the last run. */
export class Downloads {
  private files: readonly Download[] = [];

  constructor(
    private readonly list: HTMLSelectElement,
    private readonly button: HTMLButtonElement,
  ) {
    button.onclick = () => this.save(this.files[list.selectedIndex]!);
  }

  offer(files: readonly Download[]): void {
    const chosen = this.list.value;
    this.files = files;
    this.list.replaceChildren(...files.map(({ name }) => new Option(name, name, false, name === chosen)));
    this.button.disabled = files.length === 0;
  }

  /** The results are no longer those of the deck. */
  suspend(): void {
    this.button.disabled = true;
  }

  private save({ name, text }: Download): void {
    const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
