// A device on the bus, and how an MTP interface is told from the others.

export interface Attached {
  /** Such as `3-1.2`: the bus, then the ports on the way. */
  port: string;
  bus: number;
  address: number;
  vendorId: number;
  productId: number;
  interfaceNumber: number;
  /** These three are empty if the device has none, or they cannot be read. */
  manufacturer: string;
  product: string;
  serial: string;
}

interface InterfaceShape {
  class: number;
  subclass: number;
  endpoints: { address: number; attributes: number }[];
}

const STILL_IMAGE = 6;
const VENDOR_SPECIFIC = 0xff;
const KINDS = { in: [0x80, 2], out: [0, 2], interrupt: [0x80, 3] } as const;

export function isEndpoint(kind: keyof typeof KINDS, address: number, attributes: number): boolean {
  const [direction, type] = KINDS[kind];
  return (address & 0x80) === direction && (attributes & 3) === type;
}

/** Many Android phones give MTP the vendor class, and then only its name tells it from a modem or a debug port. */
export async function isMtpInterface(
  shape: InterfaceShape,
  readName: () => string | Promise<string>,
): Promise<boolean> {
  const has = (kind: keyof typeof KINDS): boolean =>
    shape.endpoints.some(({ address, attributes }) => isEndpoint(kind, address, attributes));
  if (!has('in') || !has('out')) return false;
  if (shape.class === STILL_IMAGE) return shape.subclass === 1;
  return shape.class === VENDOR_SPECIFIC && has('interrupt') && /\b[MP]TP\b/i.test(await readName());
}

/** Such as `18d1:4ee1`. */
export function usbId({ vendorId, productId }: Attached): string {
  return [vendorId, productId].map((id) => id.toString(16).padStart(4, '0')).join(':');
}

export function displayName(device: Attached): string {
  return device.product || `USB device ${usbId(device)}`;
}
