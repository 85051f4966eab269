import type { EntryView } from '../serve/folder-view';
import { byId, element, kindOf, urlOf } from './dom';

export class Viewer {
  readonly #dialog: HTMLDialogElement = byId('viewer');
  #entries: EntryView[] = [];
  #index = 0;

  /** `onClose` gets what was shown last. */
  constructor(onClose: (entry: EntryView | undefined) => void) {
    byId('previous').onclick = () => this.#show(this.#index - 1);
    byId('next').onclick = () => this.#show(this.#index + 1);
    byId('close').onclick = () => this.#dialog.close();
    addEventListener('keydown', ({ key, target }) => {
      // On a player, the arrows seek.
      if (!this.#dialog.open || target instanceof HTMLMediaElement) return;
      if (key === 'ArrowLeft' || key === 'ArrowRight') this.#show(this.#index + (key === 'ArrowLeft' ? -1 : 1));
    });
    this.#dialog.onclose = () => {
      this.#put();
      onClose(this.#entries[this.#index]);
    };
  }

  open(entry: EntryView, all: EntryView[]): void {
    this.#entries = all.filter((each) => !/folder|file/.test(kindOf(each)));
    this.#show(this.#entries.indexOf(entry));
    this.#dialog.showModal();
  }

  #show(index: number): void {
    const entry = this.#entries[index];
    if (!entry) return;
    this.#index = index;
    const [kind, src] = [kindOf(entry), urlOf(entry)];
    const media =
      kind === 'image'
        ? element('img', { src, alt: entry.name })
        : element(kind === 'video' ? 'video' : 'audio', { src, controls: true, autoplay: true });
    media.onerror = () => media.replaceWith('This browser cannot show it. Download it to open it in another program.');
    this.#put(media);
    byId('title').replaceChildren(element('bdi', {}, entry.name), ` · ${index + 1} of ${this.#entries.length}`);
    Object.assign(byId('download'), { href: src, download: entry.name });
    byId<HTMLButtonElement>('previous').disabled = index === 0;
    byId<HTMLButtonElement>('next').disabled = index === this.#entries.length - 1;
  }

  /** A player that is only taken off the page would keep its download open. */
  #put(...media: HTMLElement[]): void {
    const old = byId('stage').firstChild;
    byId('stage').replaceChildren(...media);
    if (!(old instanceof HTMLMediaElement)) return;
    old.removeAttribute('src');
    old.load();
  }
}
