import { dayText, twoDigits } from '../../../helpers/text';
import { tiff, type Field } from './tiff';

const TAGS = { model: 0x0110, exifDirectory: 0x8769, taken: 0x9003 } as const;

/** The time at which a picture was taken, in local time, and its camera's model. `more` joins the Exif directory. */
export function exifFields(taken: Date, model: string, more: Field[] = []): Field[] {
  const clock = [taken.getHours(), taken.getMinutes(), taken.getSeconds()].map(twoDigits).join(':');
  const date = `${dayText(taken).replaceAll('-', ':')} ${clock}`;
  return [
    [TAGS.model, 'text', model],
    [TAGS.exifDirectory, 'at', [[TAGS.taken, 'text', date], ...more]],
  ];
}

export function withExif(jpeg: Buffer, taken: Date, model: string, more?: Field[]): Buffer {
  const body = Buffer.concat([Buffer.from('Exif\0\0', 'latin1'), tiff(exifFields(taken, model, more))]);
  const marker = Buffer.from([0xff, 0xe1, (body.length + 2) >> 8, (body.length + 2) & 255]);
  // After the JFIF segment, which must come first.
  const at = 4 + jpeg.readUInt16BE(4);
  return Buffer.concat([jpeg.subarray(0, at), marker, body, jpeg.subarray(at)]);
}
