// The numbers on the wire: PTP's own, and those that only USB has.
export * from '../../../ptp/codes';

/** The requests that USB's still image class makes on the control endpoint. */
export const ClassRequest = { Cancel: 0x64, DeviceReset: 0x66, GetDeviceStatus: 0x67 } as const;
