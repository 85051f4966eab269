import { serve } from '../../../src';
import { DavClient } from '../../serve/client';
import { photo } from '../../support/photos';
import { CAMERA, CANON, PHONE } from './scripted/profiles';
import { openScripted } from './scripted/set-up';

const GET_OBJECT = 0x1009;

test.each([
  ['phone', PHONE],
  ['camera', CANON],
])('a %s is not asked for a whole photo for the thumbnail inside it', async (_, profile) => {
  const { device, scripted, store } = await openScripted(profile);
  store.add({ name: 'a.jpg', format: 0x3801, data: photo() });
  const server = await serve(device, { path: (await device.storages())[0].path });
  let sent = 0;
  const send = scripted.bus.send.bind(scripted.bus);
  scripted.bus.send = (bytes, ...rest) => ((sent += bytes.length), send(bytes, ...rest));
  const { text } = await new DavClient(server.url).ask('GET', 'a.jpg?thumbnail').finally(() => server.close());
  expect(text).toHaveLength(15_000);
  expect(scripted.commands).not.toContain(GET_OBJECT);
  expect(sent).toBeGreaterThan(15_000);
  expect(sent).toBeLessThan(30_000);
});

test('a camera with no partial reads gives it too', async () => {
  const { device, store } = await openScripted(CAMERA);
  store.add({ name: 'a.jpg', format: 0x3801, data: photo() });
  const server = await serve(device, { path: (await device.storages())[0].path });
  const { text } = await new DavClient(server.url).ask('GET', 'a.jpg?thumbnail').finally(() => server.close());
  expect(text).toHaveLength(15_000);
});
