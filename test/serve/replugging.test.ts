// A stand-in for the platform's driver, whose list of devices the test changes.
import { openDevice, serve, type DeviceInfo } from '../../src';
import { Rig } from '../support/phone';
import { DavClient } from './client';

let mockAttached: (DeviceInfo & { folder: string; home: string })[] = [];
jest.mock('../../src/drivers', () => ({
  platformDriver: async () => ({
    list: async () => mockAttached,
    open(wanted: string) {
      const { folder, home } = mockAttached.find(({ id }) => id === wanted);
      const { virtualDriver } = jest.requireActual('../../src/drivers/virtual');
      return virtualDriver(home, { like: 'pixel', unplugAfter: 10 }).open(`folder:${folder}`);
    },
  }),
}));

// Windows gives a serial number only once the device is open.
it.each([true, false])(
  'follows its phone to another port, and takes no other for it (serial listed: %s)',
  async (isListed) => {
    const [ours, other] = [new Rig({ a: 'ours', large: 'x'.repeat(100) }), new Rig({ a: 'not ours' })];
    const onPort = (port: number, { phone, home }: Rig) => ({
      id: `usb:18d1:4ee1@${port}`,
      name: 'Pixel',
      manufacturer: 'Google',
      description: `USB 18d1:4ee1 on port ${port}`,
      serial: isListed ? phone : null,
      driver: 'mtp' as const,
      folder: phone,
      home,
    });
    mockAttached = [onPort(1, ours)];
    const server = await serve(await openDevice(undefined, { home: ours.home }), {
      path: '/Interner gemeinsamer Speicher',
    });
    try {
      const dav = new DavClient(server.url);
      await dav.ask('GET', 'large').catch(() => undefined);
      mockAttached = [onPort(1, other)];
      expect(await dav.status('GET', 'a')).toBe(503);
      mockAttached = [onPort(1, other), onPort(2, ours)];
      expect((await dav.ask('GET', 'a')).text).toBe('ours');
    } finally {
      await server.close();
    }
  },
);
