// Which dialect a camera speaks.
import type { Device } from '../../api/device';
import { unlessRefused } from '../../protocol/errors';
import { Operation, ResponseCode } from '../../ptp/codes';
import { parseDeviceInfo, type DeviceDescription } from '../../ptp/device-datasets';
import { BEGIN_READING, DATASET_LIMIT } from '../../ptp/passthrough';
import type { PtpLink } from '../link/ptp-link';
import { CanonEos, Eos } from './canon-eos';
import type { Dialect } from './dialect';
import { Nikon, NikonDialect } from './nikon';
import { Sony, SonyDialect } from './sony';
import { Standard } from './standard';
import { findCaptureObject, WpdDialect } from './wpd';

export type DialectName = 'standard' | 'nikon' | 'canon-eos' | 'sony' | 'wpd';

interface Row {
  name: DialectName;
  /** Makers give one code different meanings, and may claim Microsoft's extension, so only the maker's name tells. */
  maker: RegExp;
  /** The camera must list one operation of each group. */
  needs: number[][];
  speaker: new (link: PtpLink) => Dialect;
}

/** The first row that fits counts. */
const DIALECTS: Row[] = [
  {
    name: 'nikon',
    maker: /^nikon/i,
    needs: [[Nikon.DeviceReady], [Nikon.Capture, Nikon.CaptureToMemory]],
    speaker: NikonDialect,
  },
  {
    name: 'canon-eos',
    maker: /^canon/i,
    needs: [
      [Eos.SetRemoteMode],
      [Eos.SetEventMode],
      [Eos.GetEvents],
      [Eos.SetProperty],
      [Eos.PressButton, Eos.RemoteRelease],
      [Operation.GetPartialObject],
    ],
    speaker: CanonEos,
  },
  { name: 'sony', maker: /^sony/i, needs: Object.values(Sony).map((operation) => [operation]), speaker: SonyDialect },
  { name: 'standard', maker: /(?:)/, needs: [[Operation.InitiateCapture]], speaker: Standard },
];

export function dialectOf({
  manufacturer,
  operations,
}: Pick<DeviceDescription, 'manufacturer' | 'operations'>): Row | undefined {
  const isListed = (operation: number): boolean => operations.includes(operation);
  return DIALECTS.find(
    ({ maker, needs }) => maker.test(manufacturer.trim()) && needs.every((group) => group.some(isListed)),
  );
}

export interface Recognised {
  name: DialectName;
  /** Empty where the driver passes no operation through. */
  operations: number[];
  properties: number[];
  speak(link: PtpLink): Dialect;
}

async function describeDevice(
  { channel }: Device,
  signal: AbortSignal | undefined,
): Promise<DeviceDescription | undefined> {
  if (!(await channel.supports(BEGIN_READING, { signal }))) return undefined;
  const { response, data } = await channel.transact(
    { operation: Operation.GetDeviceInfo, limit: DATASET_LIMIT },
    { signal, onlyReads: true },
  );
  return response === ResponseCode.OK ? parseDeviceInfo(data) : undefined;
}

/** Undefined for a device that takes no pictures for a computer. It changes nothing on the device. */
export async function recognise(device: Device, signal: AbortSignal | undefined): Promise<Recognised | undefined> {
  const description = await unlessRefused(describeDevice(device, signal));
  const row = description && dialectOf(description);
  if (row) return { ...description, name: row.name, speak: (link) => new row.speaker(link) };
  const object = await findCaptureObject(device, signal);
  return object && { name: 'wpd', operations: [], properties: [], speak: (link) => new WpdDialect(link, object) };
}
