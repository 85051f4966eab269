import { listDevices } from '../../src';

const mockDriver = { list: async () => [{ id: 'a real phone' }] };
jest.mock('../../src/drivers/mtp', () => ({ mtpDriver: mockDriver }));
jest.mock('../../src/drivers/windows', () => ({ windowsDriver: mockDriver }));

afterEach(() => jest.restoreAllMocks());

it.each([
  ['', ['a real phone', 'demo']],
  ['1', ['demo']],
])('with WPD_VIRTUAL_ONLY=%s, lists %j', async (WPD_VIRTUAL_ONLY, ids) => {
  jest.replaceProperty(process, 'env', { WPD_VIRTUAL_ONLY, WPD_ATTACH: 'demo' });
  expect((await listDevices()).map(({ id }) => id)).toEqual(ids);
});
