import { SonyCamera } from '../../camera/scripted/sony';
import { StandardCamera } from '../../camera/scripted/standard';
import { Sandbox, until } from '../../support/cli';
import { readTree } from '../../support/files';
import { startLab } from '../../usbfs/lab';
import { button, inspectLooks, page, sees, startUi, useChromium, visit } from './browser';

useChromium();

const setting = (name: string) => page.getByRole('combobox', { name });
const filed = (box: Sandbox) => Object.keys(readTree(box.local('library'))).filter((path) => !path.startsWith('.'));

/** Of the red in the live view's corner, from 0 to 255. */
const showsLevel = (least: number, most: number) =>
  page.waitForFunction(
    ([low, high]) => {
      const [red, , , alpha] = document.querySelector('canvas')?.getContext('2d').getImageData(4, 4, 1, 1).data ?? [];
      return alpha > 0 && red >= low && red <= high;
    },
    [least, most],
  );

it('shows the live view, changes a setting, and files each shot', async () => {
  const box = new Sandbox();
  await visit(await startUi(box, ['--fault', 'no-focus=2'], { WPD_DEVICE: 'demo-camera' }));
  await page.getByText('Take pictures').click();
  await showsLevel(30, 80);
  await setting('ISO').selectOption('1600');
  await setting('Format').selectOption('raw+jpeg');
  await showsLevel(120, 255);
  await setting('Shutter').selectOption('1/2000');
  await showsLevel(30, 80);
  await button('Take a picture').click();
  await sees(/^DSC_0001|001\.DNG/, '.last-shot');
  await page.waitForFunction(() => document.querySelector<HTMLImageElement>('.last-shot img')?.naturalWidth > 0);
  expect(filed(box).map((path) => path.slice(-12))).toEqual(['DSC_0001.DNG', 'DSC_0001.JPG']);
  await inspectLooks('camera');
  await page.locator('.shutter:not([aria-disabled])').click();
  await sees('found no focus');
  await inspectLooks('camera-no-focus');
  await page.reload();
  expect(await setting('ISO').inputValue()).toBe('1600');
});

it('opens on the controls of a Sony that shows no card, and says what its lens cannot do', async () => {
  const [body, box] = [new SonyCamera(), new Sandbox()];
  const lab = await startLab(body, body.usbIdentity);
  await visit(await startUi(box, [], lab.env));
  await until(() => body.frames > 2);
  await setting('Aperture').selectOption('f/2.5');
  await sees('The nearest that it reached is f/2.8', '.toast');
  await page.waitForFunction(() => [...document.querySelectorAll('select')].some(({ value }) => value === 'f/5.6'));
  await button('Take a picture').click();
  await sees('will not be on a card');
  await page.getByTitle('IMG_0001.JPG').waitFor();
  await inspectLooks('camera-sony');
  lab.unplug();
  await sees('is unplugged');
  const again = new SonyCamera().continues(body);
  lab.plugIn(again);
  await until(() => again.frames > 2);
  expect([filed(box).length, body.grievances, again.grievances]).toEqual([1, [], []]);
});

it('shows each shot in place of a live view that the camera lacks', async () => {
  const [body, box] = [new StandardCamera(), new Sandbox()];
  body.property(0x500d).isLocked = true;
  await visit(await startUi(box, [], (await startLab(body, body.usbIdentity)).env));
  await page.getByText('Take pictures').click();
  await sees('sends no live view');
  expect(await setting('Shutter').isDisabled()).toBe(true);
  await inspectLooks('camera-standard');
  await button('Take a picture').click();
  await page.waitForFunction(() => document.querySelector<HTMLImageElement>('.viewfinder img')?.naturalWidth > 0);
});
