import { kindOfHresult, MEANINGS } from '../../src/protocol/error-kinds';
import { errorFromHresult } from '../../src/protocol/errors';

/** Every code on Microsoft's page "Error Constants" of the WPD reference, then some from the field. */
const EXPECTED = {
  failed: '802A0001 802A0003 802A0005 802A0066 802A00C8 802A00CA 800710D2 80042004 80042012 80042015 8004201E',
  disconnected: '802A0002 802A0004 802A00C9 802A00CB 8007048F 80070002 80070015 80042003 80070651 800710DF',
  'not-responding': '802A0006 8007001F 8007045D 80070079 800705B4 8007274C',
  invalid:
    '802A00CC 802A0064 802A0065 80070216 8007070C 80070057 8007076D 80042016 8004201A 8004201B 8004201C 8004A802 8004A803 8004A804 8004A806',
  'access-denied': 'C00D2767 C00D00CD 80070005 80042013',
  busy: '800700AA 80070964',
  cancelled: '800704C7 800703E3 8004201F',
  'not-empty': '80070091 800710DD',
  transient: '8007000D 8007001E 8007001D 80042007 8007065D',
  unsupported:
    '80070001 80070032 8007065E 80042005 80042006 8004200A 8004200B 80042014 80042017 80042020 8004A801 8004A807 8004A302',
  'not-found': '80070490 8007138E 80042008 80042009 8004A301',
  limit: '8004A809',
};

it.each(Object.entries(EXPECTED))('takes the right codes for %s', (kind, codes) => {
  expect(codes.split(' ').filter((code) => kindOfHresult(parseInt(code, 16)) !== kind)).toEqual([]);
});

it("gives no device's code two meanings", () => {
  const ours = ['usage', 'no-device', 'locked', 'timeout', 'limit', 'local'];
  const codes = Object.entries(MEANINGS).flatMap(([kind, meaning]) => (ours.includes(kind) ? [] : meaning.codes));
  expect(codes).toHaveLength(new Set(codes).size);
});

it('says what a particular code means, and its cure', () => {
  expect(errorFromHresult(0x80042013, 'Cannot list /Card')).toMatchObject({
    message: 'Cannot list /Card: the storage is not available',
    advice: 'Unlock the device, or put its card in.',
  });
});
