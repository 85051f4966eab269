// The page's routes for a camera, without a browser.
import { serve, type ServeOptions } from '../../src';
import { DavClient, serving } from '../serve/client';
import { until } from '../support/cli';
import { scratchFolder } from '../support/files';
import { CameraRig } from './rig';
import { EosCamera } from './scripted/canon-eos';

const act = (dav: DavClient, action: string, body = {}) =>
  dav.ask('POST', `?action=${action}`, { 'Content-Type': 'application/json' }, JSON.stringify(body));
const statusesOf = async (dav: DavClient) => [
  (await act(dav, 'camera')).status,
  (await act(dav, 'shoot')).status,
  await dav.status('GET', '?frame'),
];

async function start(options: ServeOptions = {}) {
  const rig = new CameraRig(new EosCamera());
  const server = await serve(await rig.connect(), { library: rig.library, ...options });
  return { rig, body: rig.body, server, dav: new DavClient(server.url), before: rig.body.controlState };
}

it('controls no camera that is served read-only or without a library, and no phone', async () => {
  for (const options of [{ readOnly: true }, { library: undefined }]) {
    const { body, server, dav } = await start(options);
    expect([await statusesOf(dav), body.commands.filter((code) => code > 0x9100)]).toEqual([[403, 403, 403], []]);
    await server.close();
  }
  await serving(
    {},
    async (dav) => expect(await statusesOf(dav)).toEqual([403, 403, 403]),
    {},
    { library: scratchFolder() },
  );
});

it('refuses a wrong value, and puts the camera back once no page asks for it', async () => {
  const { body, server, dav, before } = await start();
  for (const changes of [{ iso: 123 }, { zoom: 1 }, { iso: [] }, 'iso', null])
    expect((await act(dav, 'camera', { changes })).status).toBe(400);
  expect([await dav.status('GET', '?frame'), await dav.status('GET', '?shot'), body.controlState.liveView]).toEqual([
    200, 404, 2,
  ]);
  await until(() => !body.controlState.sendsEvents);
  expect(body.controlState).toEqual(before);
  await server.close();
});

it('takes one shot at a time, and files it before the server closes', async () => {
  const { rig, body, server, dav, before } = await start();
  body.exposureMs = 300;
  await dav.status('GET', '?frame');
  expect([(await act(dav, 'shoot')).status, (await act(dav, 'shoot')).status]).toEqual([200, 409]);
  await until(() => body.firedAt.length > 0);
  await server.close();
  expect([body.taken.length, rig.unfiled, body.controlState]).toEqual([1, [], before]);
});
