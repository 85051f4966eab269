import assert from 'node:assert/strict';
import type { Channel } from '../../../src/protocol/driver';
import { assertNothingAdded } from './streams';
import {
  abortAtStall,
  BIG,
  childrenOf,
  download,
  idOf,
  onPhone,
  onService,
  setFaults,
  upload,
  type Scenarios,
} from './tools';

const CANCELLED = { kind: 'cancelled' };

async function assertUsable(phone: Channel) {
  await setFaults(phone, '');
  assert((await download(phone, 'big.bin')).equals(BIG));
}

export const cancelling: Scenarios = {
  'cancels a read that stalls': {
    faults: 'stall=Read,after=5000000',
    run: onPhone(async (phone) => {
      await assert.rejects(download(phone, 'big.bin', abortAtStall()), CANCELLED);
      await assertUsable(phone);
    }),
  },
  'cancels a write that stalls': {
    faults: 'stall=Write,after=5000000',
    run: onPhone(async (phone) => {
      await assert.rejects(upload(phone, 'new.bin', BIG, abortAtStall()), CANCELLED);
      assertNothingAdded();
      await assertUsable(phone);
    }),
  },
  'cancels a blocking method': {
    faults: 'stall=Invoke',
    run: onService(async (service, phone) => {
      const parameters = { method: 'METHOD_SyncSvc_BeginSync', values: {} } as const;
      const options = { blocking: true, signal: abortAtStall() };
      await assert.rejects(service.send('WPD_COMMAND_SERVICE_METHODS_START_INVOKE', parameters, options), CANCELLED);
      await assertUsable(phone);
    }),
  },
  'gives up on a call that ignores Cancel, and frees the stream that it opens later': {
    faults: 'like=stick,hang=GetStream,for=3000',
    run: onPhone(async (phone) => {
      const parameters = { objectId: await idOf(phone, 'big.bin'), key: 'WPD_RESOURCE_DEFAULT', mode: 0 } as const;
      await assert.rejects(
        phone.send('WPD_COMMAND_OBJECT_RESOURCES_OPEN', parameters, { signal: abortAtStall() }),
        CANCELLED,
      );
      await phone.send('WPD_COMMAND_CAPABILITIES_GET_SUPPORTED_EVENTS', {}, { signal: new AbortController().signal });
      await assertUsable(phone);
    }),
  },
  'closes and exits although a call never returns': {
    faults: 'hang=Read',
    leaves: { complaints: [] },
    run: onPhone(async (phone) => {
      await assert.rejects(download(phone, 'big.bin', abortAtStall()), CANCELLED);
      await assert.rejects(childrenOf(phone, ''), { kind: 'not-responding' });
    }),
  },
};
