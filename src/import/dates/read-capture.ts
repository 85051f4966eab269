// Recognises a file's format by its first bytes, and reads its date and camera.
import { closeSync, openSync } from 'node:fs';
import { merge, type Capture, type Findings } from './capture';
import { FileWindow } from './file-window';
import { readExif } from './metadata/exif';
import { readSonyXml } from './metadata/xml';
import { readDv, readTransportStream } from './movies/camcorder-streams';
import { readAsf, readMatroska, readMxf } from './movies/containers';
import { readQuickTime } from './movies/quicktime';
import { readHeif, readJpeg2000, readJpegXl } from './pictures/boxed-pictures';
import { readCiff } from './pictures/ciff';
import { readJpeg } from './pictures/jpeg';
import { readPng } from './pictures/png';
import { readMrw, readPsd, readRaf, readRw2, readX3f, searchForMetadata } from './pictures/wrappers';
import { readDpx, readKyocera, readLfp, readMoi, readPmp, readR3d } from './plain-headers';
import { readRiff } from './riff';

const SIGNATURE_BYTES = 200;
const LONGEST_SERIAL = 64;

/* eslint-disable no-control-regex -- Signatures are bytes. */
const FORMATS: [signature: RegExp, read: (file: FileWindow) => Findings | Promise<Findings>][] = [
  [/^\xff\xd8/, readJpeg],
  // A HEIC picture may hold a movie too, and then the picture's date counts.
  [/^....(ftyp|moov|mdat|wide|free|skip|pnot)/s, (file) => merge([readHeif(file), readQuickTime(file)])],
  [/^\x89PNG/, readPng],
  [/^(II|MM)....HEAPCCDR/s, readCiff],
  [/^IIU\0/, readRw2],
  [/^(II(\*\0|R[OS])|MM(\0\*|OR))/, readExif],
  [/^FUJIFILMCCD-RAW /, readRaf],
  [/^\0MRM/, readMrw],
  [/^FOVb/, readX3f],
  [/^8BPS/, readPsd],
  [/^RIFF/, readRiff],
  [/^....JXL /s, readJpegXl],
  [/^....jP {2}/s, readJpeg2000],
  [/^\x1aE\xdf\xa3/, readMatroska],
  [/^0&\xb2u/, readAsf],
  [/^\x06\x0e\+4/, readMxf],
  [/^\x1f\x07\0/, readDv],
  [/^....RED[12]/s, readR3d],
  [/^.{25}ARECOYK/s, readKyocera],
  [/^.{8}\0\0\0\|.{112}\xff\xd8/s, readPmp],
  [/^(SDPX|XPDS)/, readDpx],
  [/^\x89LFP/, readLfp],
  [/^V6/, readMoi],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|NonRealTimeMeta)/, readSonyXml],
  [/^(G(?!IF8).{187}G|....G.{191}G)/s, readTransportStream],
];
/* eslint-enable no-control-regex */

function toCapture({ taken, created, noted, modified, header, model, serial }: Findings): Capture {
  return {
    taken: taken ?? (header ? undefined : (created ?? noted ?? modified)),
    header,
    model: model || undefined,
    // A camera that does not tell its number writes zeros or the like.
    serial: serial && /^[ -~]+$/.test(serial) && /[1-9]/.test(serial) ? serial.slice(0, LONGEST_SERIAL) : undefined,
  };
}

/** What a local file says about how it was made, whatever its extension. A damaged file says nothing, or less. */
export async function readCapture(path: string): Promise<Capture> {
  const descriptor = openSync(path, 'r');
  try {
    const file = FileWindow.ofFile(descriptor);
    const start = file.latin1(0, SIGNATURE_BYTES);
    const read = FORMATS.find(([signature]) => signature.test(start))?.[1] ?? searchForMetadata;
    return toCapture(await read(file));
  } finally {
    closeSync(descriptor);
  }
}
