// Tells tracks, playlists and albums by their extensions.
import { fileTypeOf, splitExtension } from '../../protocol/formats';

/** The names that MTP's abstract playlists and albums get. They hold references to tracks, and no data. */
export const ABSTRACT_PLAYLIST_EXTENSION = '.pla';
export const ALBUM_EXTENSION = '.alb';

/** Audio for which WPD has no format. */
const OTHER_AUDIO: Set<string> = new Set('ac3 aifc alac ape caf dff dsf mka mp2 mpc spx tak tta wv'.split(' '));

/** In lower case, without its dot. */
export function extensionOf(name: string): string {
  return splitExtension(name)[1].slice(1).toLowerCase();
}

export function isAudioName(name: string): boolean {
  return fileTypeOf(name).contentType === 'WPD_CONTENT_TYPE_AUDIO' || OTHER_AUDIO.has(extensionOf(name));
}

export function isPlaylistName(name: string): boolean {
  const isAbstract = [ABSTRACT_PLAYLIST_EXTENSION, ALBUM_EXTENSION].includes(`.${extensionOf(name)}`);
  return isAbstract || fileTypeOf(name).contentType === 'WPD_CONTENT_TYPE_PLAYLIST';
}

export function isMusicName(name: string): boolean {
  return isAudioName(name) || isPlaylistName(name);
}
