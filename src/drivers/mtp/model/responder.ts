import { WpdError } from '../../../protocol/errors';
import { quirksOf, type Quirks } from '../quirks';
import { ignoreRefusal } from '../session/faults';
import type { Session } from '../session/session';
import { Format, nameOf, Operation } from '../wire/codes';
import {
  parseCodes,
  parsePropertyDescription,
  type DeviceDescription,
  type PropertyDescription,
} from '../../../ptp/device-datasets';

/** The device at the other end of a session, and what it says that it can do. Each question is asked once. */
export class Responder {
  readonly session: Session;
  readonly description: DeviceDescription;
  readonly quirks: Quirks;
  readonly #supported: Map<number, number[]> = new Map();
  readonly #descriptions: Map<string, PropertyDescription | undefined> = new Map();

  constructor(session: Session, description: DeviceDescription) {
    this.session = session;
    this.description = description;
    this.quirks = quirksOf(description);
  }

  has(operation: number): boolean {
    return this.description.operations.includes(operation);
  }

  get canCreate(): boolean {
    const canAnnounce = this.has(Operation.SendObjectInfo) || this.has(Operation.SendObjectPropList);
    return canAnnounce && this.has(Operation.SendObject);
  }

  /** `feature` reads like "Renaming". */
  require(operation: number, feature: string): void {
    if (this.has(operation)) return;
    throw new WpdError('unsupported', `${feature} is not supported: the device has no ${nameOf(Operation, operation)}`);
  }

  /** Devices refuse a format that they do not list, but take any file as "undefined". */
  usableFormat(format: number | undefined): number {
    const usable = format === Format.Association || this.description.formats.includes(format ?? 0);
    return usable && format !== undefined ? format : Format.Undefined;
  }

  async propertiesOf(format: number, signal?: AbortSignal): Promise<number[]> {
    if (!this.has(Operation.GetObjectPropsSupported)) return [];
    const ask = async (): Promise<number[]> =>
      parseCodes(await this.session.get(Operation.GetObjectPropsSupported, [format], signal));
    const codes = this.#supported.get(format) ?? (await ask().catch(ignoreRefusal)) ?? [];
    this.#supported.set(format, codes);
    return codes;
  }

  /** Undefined if objects of that format do not have the property. */
  async describeProperty(code: number, format: number, signal?: AbortSignal): Promise<PropertyDescription | undefined> {
    const question = `${code}:${format}`;
    if (!this.#descriptions.has(question) && this.has(Operation.GetObjectPropDesc)) {
      const description = await this.session
        .get(Operation.GetObjectPropDesc, [code, format], signal)
        .then((bytes) => parsePropertyDescription(bytes, 'object'))
        .catch(ignoreRefusal);
      this.#descriptions.set(question, description);
    }
    return this.#descriptions.get(question);
  }
}
