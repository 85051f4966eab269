import { noticingStalls } from '../../src/operations/connection/stalls';

it('says once that it is waiting for a device that stalls, and not while it answers or is idle', async () => {
  jest.useFakeTimers();
  const onWaiting = jest.fn();
  let delay = 3000;
  const device = { send: () => new Promise((resolve) => setTimeout(resolve, delay)), close: async () => undefined };
  const channel = noticingStalls(device as never, onWaiting);
  const ask = () =>
    Promise.all([channel.send('WPD_COMMAND_COMMON_RESET_DEVICE', {}), jest.advanceTimersByTimeAsync(delay)]);

  for (let count = 0; count < 10; count++) await ask();
  await jest.advanceTimersByTimeAsync(60_000);
  expect(onWaiting).not.toHaveBeenCalled();
  delay = 60_000;
  await ask();
  expect(onWaiting).toHaveBeenCalledTimes(1);
  await channel.close();
  expect(jest.getTimerCount()).toBe(0);
});
