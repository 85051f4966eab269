import { examine } from '../../src/doctor/examine';
import { platformDriver } from '../../src/drivers';
import { virtualDriver } from '../../src/drivers/virtual';
import type { DeviceInfo, Driver } from '../../src/protocol/driver';
import { abortError } from '../../src/protocol/errors';
import { scratchFolder } from '../support/files';

jest.mock('../../src/drivers');

const PHONE = { id: 'slow', manufacturer: 'Maker', description: 'Phone', driver: 'windows' } as DeviceInfo;

async function examineAfter(seconds: number, signal?: AbortSignal) {
  const driver: Driver = {
    list: async () => [],
    async open(_, options) {
      await new Promise((resolve, reject) => {
        setTimeout(resolve, seconds * 1000);
        options.signal.addEventListener('abort', () => reject(abortError(options.signal)));
      });
      return virtualDriver(scratchFolder()).open(`folder:${scratchFolder()}`);
    },
  };
  jest.mocked(platformDriver).mockResolvedValue(driver);
  const onWaiting = jest.fn();
  const findings = examine(PHONE, { onWaiting, signal });
  const outcome = findings.then(
    (all) => all.at(-1).status,
    ({ kind }) => kind,
  );
  await jest.advanceTimersByTimeAsync(Math.min(seconds, 100) * 1000);
  return [await outcome, onWaiting.mock.calls.length];
}

beforeEach(() => jest.useFakeTimers({ doNotFake: ['setImmediate', 'nextTick', 'Date', 'performance'] }));
afterEach(() => jest.useRealTimers());

it.each([
  [1, 'ok', 0],
  [37, 'ok', 1],
  [600, 'waiting', 1],
])('calls an open of %i s "%s"', async (seconds, status, notes) => {
  expect(await examineAfter(seconds)).toEqual([status, notes]);
});

it('stops waiting at Ctrl-C', async () => {
  const interrupt = new AbortController();
  setTimeout(() => interrupt.abort(), 1000);
  expect(await examineAfter(600, interrupt.signal)).toEqual(['cancelled', 0]);
});
