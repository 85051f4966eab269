import { writeFileSync } from 'node:fs';
import { eventually } from '../../serve/client';
import { Sandbox } from '../../support/cli';
import { readTree } from '../../support/files';
import { jpeg } from '../../support/media';
import { PIXEL, startUi } from './browser';
import { withFirefox } from './marionette';

const [ESCAPE, DELETE] = ['\ue00c', '\ue017'];
const pressAndRelease = (type: string, what: object) => ['Down', 'Up'].map((way) => ({ type: type + way, ...what }));

it('browses, shows a picture, uploads and deletes in Firefox', async () => {
  const box = new Sandbox({ 'DCIM/a.jpg': jpeg('2024-05-31T12:00') }).write({ 'new.txt': 'new' });
  const url = await startUi(box, ['--fault', 'like=pixel']);
  await withFirefox(async (send) => {
    const find = async (value: string) => (await send('FindElement', { using: 'css selector', value })).value;
    const act = (type: string, actions: object[]) => send('PerformActions', { actions: [{ type, id: type, actions }] });
    const press = (value: string) => act('key', pressAndRelease('key', { value }));
    const click = async (selector: string, times = 1) =>
      act('pointer', [
        { type: 'pointerMove', origin: await find(selector), x: 0, y: 0 },
        ...Array.from({ length: times }, () => pressAndRelease('pointer', { button: 0 })).flat(),
      ]);
    const holds = (script: string) =>
      eventually(async () => expect((await send('ExecuteScript', { script: `return ${script}` })).value).toBe(true));

    await send('Navigate', { url: `${url}${PIXEL}/` });
    await click('.item', 2);
    await click('.item img', 2);
    await holds(`document.querySelector('.stage img[alt="a.jpg"]')?.naturalWidth > 0`);
    await press(ESCAPE);
    const [id] = Object.values(await find('input[type=file]'));
    await send('ElementSendKeys', { id, text: box.local('new.txt') });
    await holds(`document.body.innerText.includes('Uploaded 1 file')`);
    await click('.item[data-key$="a.jpg"]');
    if (process.env.WPD_SCREENSHOTS) {
      const { value } = await send('TakeScreenshot', { full: false });
      writeFileSync(`${process.env.WPD_SCREENSHOTS}/firefox.png`, String(value), 'base64');
    }
    await press(DELETE);
    await click('dialog .danger:not([aria-disabled])');
    await eventually(async () => expect(readTree(box.phone)).toEqual({ 'DCIM/new.txt': 'new' }));
  });
});
