import { isAndroid, wholeUploadLimitOf } from '../../src/protocol/android';

const PIXEL = {
  extensions: 'microsoft.com: 1.0; android.com: 1.0;',
  operations: [0x95c1, 0x95c2, 0x95c3, 0x95c4, 0x95c5],
  manufacturer: 'Google',
  firmware: '1.0',
};

test.each([
  ['a Pixel', {}],
  ['one in PTP mode', { extensions: '' }],
  [
    'an Xperia',
    { extensions: `${PIXEL.extensions}sonyericsson.com/SE: 1.0;`, operations: [0x9186, ...PIXEL.operations] },
  ],
])('%s removes a broken upload whose size it was told', (_, facts) => {
  expect(wholeUploadLimitOf({ ...PIXEL, ...facts })).toBe(2 ** 32 - 1);
});

test.each([
  ['uMTP-Responder under another maker’s name', { manufacturer: 'Humanware', firmware: '1.6.1_build4429' }],
  ['uMTP-Responder with Android’s version', { manufacturer: 'Viveris Technologies' }],
  ['a Galaxy, with Samsung’s own server', { extensions: 'microsoft.com: 1.0; samsung.com/kies:4.1;' }],
  ['a device with only the partial read', { operations: [0x95c1] }],
  ['a device with another’s extension', { extensions: 'notandroid.com: 1.0;' }],
])('%s is not taken for Android', (_, facts) => {
  expect([isAndroid({ ...PIXEL, ...facts }), wholeUploadLimitOf({ ...PIXEL, ...facts })]).toEqual([false, 0]);
});
