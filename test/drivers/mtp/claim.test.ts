// Opening a device that another program holds. libusb is a stand-in, which fails as its macOS back end does.
import { mtpDriver } from '../../../src/drivers/mtp';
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

jest.mock('../../../src/drivers/mtp/usb/discovery', () => ({ discover: async () => new Map([['usb', ATTACHED]]) }));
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

test('one that stays held is waited for aloud, and the cure names both daemons', async () => {
  isFree = () => false;
  const onWaiting = jest.fn();
  expect(await outcomeOf(mtpDriver.open('usb', { onWaiting }))).toMatchObject({
    kind: 'busy',
    advice: expect.stringContaining('killall -9 ptpcamerad mscamerad-xpc'),
  });
  expect([onWaiting.mock.calls.length, Date.now() < 10_000]).toEqual([1, true]);
});

test('Ctrl-C ends the wait', async () => {
  const controller = new AbortController();
  isFree = (time) => (time >= 100 && controller.abort(), false);
  expect(await outcomeOf(claim(ATTACHED, controller.signal))).toMatchObject({ kind: 'cancelled' });
  expect(Date.now()).toBe(100);
});
