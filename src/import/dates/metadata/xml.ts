// Picks a few fields out of XMP, and out of the XML that Sony's cameras write for each clip. Both are often cut or padded,
// which an XML parser would refuse.
import { parseWallTime, type WallTime } from '../../../helpers/wall-clock';
import type { Findings } from '../capture';
import type { FileWindow } from '../file-window';

const LONGEST_XML: number = 1 << 20;
const XMP_FIELD: RegExp =
  /[\s<](?:exif|exifEX|photoshop|x[am]p|tiff|aux|pdf):(DateTimeOriginal|DateCreated|CreateDate|CreationDate|ModifyDate|Model|(?:Body)?SerialNumber)(?:\s{0,9}=\s{0,9}["']|>)([^<"']{1,200})/g;

/** The pantry holds the metadata of other pictures, which were pasted into this one. */
function withoutPantry(xmp: string): string {
  const [start, end] = [xmp.indexOf('<xmpMM:Pantry'), xmp.lastIndexOf('</xmpMM:Pantry')];
  return start >= 0 && end > start ? xmp.slice(0, start) + xmp.slice(end) : xmp;
}

export function readXmp(packet: FileWindow): Findings {
  const values = new Map<string | undefined, string | undefined>();
  for (const [, name, value] of withoutPantry(packet.read(0, LONGEST_XML).toString()).matchAll(XMP_FIELD))
    if (!values.get(name)) values.set(name, value?.trim() || undefined);
  const firstDate = (...names: string[]): WallTime | undefined =>
    names.map((name) => parseWallTime(values.get(name))).find(Boolean);
  return {
    created: firstDate('DateTimeOriginal', 'DateCreated', 'CreateDate', 'CreationDate'),
    modified: firstDate('ModifyDate'),
    model: values.get('Model'),
    serial: values.get('BodySerialNumber') ?? values.get('SerialNumber'),
  };
}

/** What Sony writes where it does not tell the serial number. */
const NO_SERIAL = '4294967295';

export function readSonyXml(file: FileWindow): Findings {
  const xml = file.read(0, LONGEST_XML).toString();
  if (!xml.includes('<NonRealTimeMeta')) return {};
  const attribute = (element: string, name: string): string | undefined =>
    new RegExp(`<${element}\\s[^<>]{0,300}?\\b${name}="([^"<]{1,200})"`).exec(xml)?.[1];
  const date = attribute('CreationDate', 'value');
  const serial = attribute('Device', 'serialNo');
  return {
    // A date in UTC says no more than the clip's header does.
    taken: date?.endsWith('Z') ? undefined : parseWallTime(date),
    model: attribute('Device', 'modelName'),
    serial: serial === NO_SERIAL ? undefined : serial,
  };
}
