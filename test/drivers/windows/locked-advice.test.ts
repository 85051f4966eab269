import { lockedAdviceFor } from '../../../src/drivers/windows/locked-advice';

it.each([
  [String.raw`\\?\usb#vid_05ac&pid_12a8&mi_00#6&1&0&0000#{6ac27878-a6fa-4155-ba85-f98f491d4f33}`, /Trust/],
  [String.raw`\\?\swd#wpdbusenum#_??_usbstor#disk&ven_generic#{6ac27878-a6fa-4155-ba85-f98f491d4f33}`, /card/],
  [String.raw`\\?\usb#vid_18d1&pid_4ee1#1#{6ac27878-a6fa-4155-ba85-f98f491d4f33}`, /^usual$/],
])('gives advice that fits %s', (id, advice) => {
  expect(lockedAdviceFor(id) ?? 'usual').toMatch(advice);
});
