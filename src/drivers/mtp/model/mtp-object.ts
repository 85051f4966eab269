import { ALL_ONES, Format, ObjectProperty as Property } from '../wire/codes';
import type { Properties } from '../../../ptp/object-datasets';
import type { Folder } from './ids';

/** A file or folder, as the device last described it. */
export class MtpObject {
  readonly handle: number;
  readonly properties: Properties;
  /** Whether it has its music and picture properties too. Android leaves them out of a folder's list. */
  detailed: boolean;
  /** Until when, on the monotonic clock, it may answer for the device. */
  freshUntil = 0;

  constructor(handle: number, properties: Properties, detailed: boolean = false) {
    this.handle = handle;
    this.properties = properties;
    this.detailed = detailed;
  }

  get name(): string {
    return String(this.properties.get(Property.ObjectFileName) ?? '');
  }

  get format(): number {
    return this.#number(Property.ObjectFormat) ?? Format.Undefined;
  }

  get isFolder(): boolean {
    return this.format === Format.Association;
  }

  /** All ones, in 32 bits or in 64, only says that the size did not fit or is not known. */
  get size(): number | undefined {
    const size = this.#number(Property.ObjectSize);
    return size !== ALL_ONES && Number.isSafeInteger(size) ? size : undefined;
  }

  get parent(): Folder {
    const handle = this.#number(Property.ParentObject) ?? 0;
    return { storage: this.#number(Property.StorageID) ?? 0, handle: handle === ALL_ONES ? 0 : handle };
  }

  /** Whether a property list said enough to do without GetObjectInfo. */
  get isWhole(): boolean {
    const { properties } = this;
    const isPlaced = properties.has(Property.StorageID) && properties.has(Property.ParentObject);
    return this.name !== '' && properties.has(Property.ObjectFormat) && isPlaced && this.#hasSize;
  }

  get #hasSize(): boolean {
    return this.isFolder || this.size !== undefined;
  }

  #number(code: number): number | undefined {
    const value = this.properties.get(code);
    return typeof value === 'number' ? value : typeof value === 'bigint' ? Number(value) : undefined;
  }
}
