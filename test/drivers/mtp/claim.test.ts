// Opening a device that another program holds. libusb is a stand-in, which fails as its macOS back end does.
import { claim } from '../../../src/drivers/mtp/usb/claim';

const ATTACHED = {
  port: '0-1',
  bus: 0,
  address: 1,
  vendorId: 1,
  productId: 2,
  interfaceNumber: 0,
  manufacturer: '',
  product: 'EOS',
  serial: '',
};
let isFree: (milliseconds: number) => boolean;

jest.mock('../../../src/drivers/mtp/usb/libusb', () => {
  const claimed = {
    endpoints: [],
    releaseAsync: async () => {},
    claim() {
      if (!isFree(Date.now())) throw Object.assign(new Error('LIBUSB_ERROR_ACCESS'), { errno: -3 });
    },
  };
  const device = {
    busNumber: 0,
    deviceAddress: 1,
    configDescriptor: {},
    open() {},
    close() {},
    interface: () => claimed,
  };
  return { loadLibusb: () => ({ getDeviceList: () => [device] }) };
});

const { platform } = process;
beforeEach(() => {
  jest.useFakeTimers({ now: 0 });
  Object.defineProperty(process, 'platform', { value: 'darwin' });
});
afterEach(() => {
  jest.useRealTimers();
  Object.defineProperty(process, 'platform', { value: platform });
});

async function outcomeOf<Result>(work: Promise<Result>) {
  const outcome = work.catch((error: unknown) => error);
  await jest.runAllTimersAsync();
  return outcome;
}

test('on macOS a device is caught in the instant between two lives of the daemon', async () => {
  isFree = (time) => time > 5005 && time < 5035;
  expect(await outcomeOf(claim(ATTACHED).then((transport) => transport.close()))).toBeUndefined();
});

test('one that stays held is given up on after some seconds, and the cure names both daemons', async () => {
  isFree = () => false;
  expect(await outcomeOf(claim(ATTACHED))).toMatchObject({
    kind: 'busy',
    advice: expect.stringContaining('killall -9 ptpcamerad mscamerad-xpc'),
  });
  expect(Date.now()).toBeLessThan(10_000);
});

test('Ctrl-C ends the wait', async () => {
  const controller = new AbortController();
  isFree = (time) => (time >= 100 && controller.abort(), false);
  expect(await outcomeOf(claim(ATTACHED, controller.signal))).toMatchObject({ kind: 'cancelled' });
  expect(Date.now()).toBe(100);
});
