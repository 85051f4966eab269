import type { EntryView } from '../serve/folder-view';

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Children that are strings become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

type Kind = 'folder' | 'image' | 'video' | 'audio' | 'file';

export function kindOf({ type }: EntryView): Kind {
  return (/^(folder|image|video|audio)\b/.exec(type)?.[0] ?? 'file') as Kind;
}

/** The dot keeps a name such as `a:b` from being read as a scheme. */
export function urlOf({ name, type }: Pick<EntryView, 'name' | 'type'>): string {
  return `./${encodeURIComponent(name)}${type === 'folder' ? '/' : ''}`;
}
