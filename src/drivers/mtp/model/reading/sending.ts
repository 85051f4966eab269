// How the device can be asked for a file's data, and what it has shown of that.
import { WINDOW } from '../../session/recovery';
import type { Request } from '../../session/transaction';
import { ALL_ONES, Operation } from '../../wire/codes';
import { HEADER_SIZE } from '../../wire/container';
import type { MtpObject } from '../mtp-object';
import type { Responder } from '../responder';

/** libgphoto2 reads this much at a time, and notes that an EOS R refuses 5 MB. */
export const CAMERA_PART: number = 1024 * 1024;
const HIGH_SPEED_PACKET = 512;

const halves = (number: number): number[] => [number % 2 ** 32, Math.floor(number / 2 ** 32)];

export class Sending {
  readonly #responder: Responder;
  /** The smallest file that was refused whole, and then came in parts. */
  #refusedFrom: number = Infinity;
  /** It lists a partial read, but refused one and then sent the file whole. */
  #refusesParts = false;
  /** By handle, for files that are listed as empty, or came with another length than they are listed with. */
  readonly #lengths: Map<number, { listed: number; length: number | undefined }> = new Map();

  constructor(responder: Responder) {
    this.#responder = responder;
  }

  /** The operation that reads parts of a file of this size, if the device has one. */
  partialOperation(size: number | undefined): number | undefined {
    const has = (operation: number): boolean => this.#responder.has(operation);
    if (has(Operation.GetPartialObject64)) return Operation.GetPartialObject64;
    // The standard one has an offset of 32 bits.
    if ((size ?? Infinity) <= ALL_ONES && has(Operation.GetPartialObject)) return Operation.GetPartialObject;
    const nikon = Operation.NikonGetPartialObjectEx;
    return this.#responder.quirks.hasNikonOperations && has(nikon) ? nikon : undefined;
  }

  /** For the next part: one small enough never to need a cancel. `left` is what the file's listed size leaves. */
  part(operation: number, handle: number, position: number, left: number, most: number): Request & { length: number } {
    const isAndroid = operation === Operation.GetPartialObject64;
    let length = Math.min(left, most, isAndroid ? WINDOW : CAMERA_PART);
    // Samsung's phones hang if a file's last part fills its last packet. The final byte can come by itself.
    if ((HEADER_SIZE + length) % HIGH_SPEED_PACKET === 0) length--;
    // Android's media database can lag behind the file, and only asking for more shows that.
    else if (isAndroid && length === left) length++;
    const offset = operation === Operation.GetPartialObject ? [position] : halves(position);
    const count = operation === Operation.NikonGetPartialObjectEx ? halves(length) : [length];
    return {
      operation,
      parameters: [handle, ...offset, ...count],
      length,
      patience: this.#responder.session.timing.data,
    };
  }

  /** Whether a GetObject of this size would fail, or could be given up only by a cancel. */
  needsParts(size: number | undefined): boolean {
    if (this.#refusesParts || this.partialOperation(size) === undefined) return false;
    return (size ?? Infinity) >= Math.min(this.#refusedFrom, WINDOW + 1);
  }

  noteRefusedParts(): void {
    this.#refusesParts = true;
  }

  noteRefusedWhole(size: number | undefined): void {
    this.#refusedFrom = Math.min(this.#refusedFrom, size ?? Infinity);
  }

  /** `length` is what a GetObject announced and then brought, or undefined if it announced none. */
  noteSent(handle: number, listed: number | undefined, length: number | undefined): void {
    if (listed === undefined || (listed === length && listed > 0)) this.#lengths.delete(handle);
    else this.#lengths.set(handle, { listed, length });
  }

  /** A length that is not in doubt. Canon's cameras list a large video as empty, so 0 counts only once it was sent. */
  trueLength({ handle, size }: MtpObject): number | undefined {
    const sent = this.#lengths.get(handle);
    return sent && sent.listed === size ? sent.length : size || undefined;
  }
}
