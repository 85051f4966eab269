import { splitExtension } from '../../protocol/formats';

export type MediaKind = 'photo' | 'raw' | 'video' | 'sidecar';

const EXTENSIONS: Record<MediaKind, string> = {
  photo:
    'jpg jpeg jpe jfif heic heif hif avif jxl png gif webp bmp tif tiff mpo jps jp2 j2c insp psd psb btf exr hdr dpx bpg flif pgf pcd pmp',
  raw: 'dng cr2 cr3 crw nef nrw arw arq sr2 srf raf orf ori rw2 rwl raw pef srw x3f 3fr fff iiq mef mos mrw dcr kdc erf gpr eip lfp',
  video:
    'mp4 m4v mov qt avi mts m2ts m2t ts mod tod mpg mpeg 3gp 3g2 mkv webm wmv asf mxf crm braw nev r3d insv 360 osv dv flv wtv rm',
  sidecar: 'xmp aae thm xml srt wav aac lrf moi pp3 dop',
};

const KINDS: Map<string, MediaKind> = new Map(
  Object.entries(EXTENSIONS).flatMap(([kind, list]) => list.split(' ').map((end) => [`.${end}`, kind as MediaKind])),
);

/** Goes by the extension. A sidecar counts only beside a picture or video of the same name. */
export function mediaKindOf(name: string): MediaKind | undefined {
  return KINDS.get(splitExtension(name)[1].toLowerCase());
}
