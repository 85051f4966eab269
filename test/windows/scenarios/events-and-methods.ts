import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Channel, DeviceEvent } from '../../../src/protocol/driver';
import type { Guid } from '../../../src/protocol/names';
import type { Values } from '../../../src/protocol/values';
import { childrenOf, markLeft, onPhone, onService, openPhone, setFaults, until, upload, type Scenarios } from './tools';

const ADD_UP = '{57A4D100-0002-4000-8000-000000000000}';

async function record(channel: Channel) {
  const events: DeviceEvent[] = [];
  const stop = await channel.subscribe((event) => events.push(event));
  return { events, stop };
}

const start = (service: Channel, method: Guid, values: Values = {}, blocking = false) =>
  service.send('WPD_COMMAND_SERVICE_METHODS_START_INVOKE', { method, values }, { blocking });

/** Also checks that just one event came, and for this invocation. */
async function invoke(service: Channel, method: Guid, values: Values, blocking: boolean) {
  const { events, stop } = await record(service);
  const { context } = await start(service, method, values, blocking);
  await until(() => events.length > 0);
  const outcome = await service.send('WPD_COMMAND_SERVICE_METHODS_END_INVOKE', { context });
  await stop();
  assert.deepEqual(
    events.map(({ parameters }) => parameters.WPD_EVENT_PARAMETER_SERVICE_METHOD_CONTEXT),
    [context],
  );
  return outcome;
}

export const eventsAndMethods: Scenarios = {
  'delivers events in order to each listener, until it leaves': {
    run: onPhone(async (phone) => {
      const [first, second] = [await record(phone), await record(phone)];
      const objectIds = [await upload(phone, 'new.txt', Buffer.from('x'))];
      await until(() => first.events.length > 0);
      await first.stop();
      await phone.send('WPD_COMMAND_OBJECT_MANAGEMENT_DELETE_OBJECTS', { objectIds, options: 0 });
      await until(() => second.events.length > 1);
      assert.deepEqual(
        first.events.map(({ parameters }) => parameters.WPD_OBJECT_ID),
        objectIds,
      );
      assert.deepEqual(
        second.events.map(({ event }) => event),
        ['WPD_EVENT_OBJECT_ADDED', 'WPD_EVENT_OBJECT_REMOVED'],
      );
    }),
  },
  'ignores an event that comes after close': {
    faults: 'late-events=300',
    async run() {
      const phone = await openPhone();
      const { events } = await record(phone);
      await phone.close();
      await markLeft('.late');
      await onPhone(() => sleep(50))();
      assert.deepEqual(events, []);
    },
  },
  'lets go of a device that is removed, and tells its services': {
    async run() {
      const phone = await openPhone();
      const service = await phone.openService((await phone.listServices())[0].id);
      const recordings = [await record(phone), await record(service)];
      await setFaults(phone, 'unplug=EnumObjects');
      await assert.rejects(childrenOf(phone, ''), { kind: 'disconnected' });
      await until(() => recordings.every(({ events }) => events[0]?.event === 'WPD_EVENT_DEVICE_REMOVED'));
      await assert.rejects(childrenOf(service, ''), { kind: 'disconnected' });
      // With no close: the report shows that all was released.
    },
  },
  'invokes methods both ways, with completions early and late': {
    run: onService(async (service, phone) => {
      assert.deepEqual(
        (await phone.listServices()).map(({ name, type }) => [name, type]),
        [['Contacts', 'SERVICE_Contacts']],
      );
      for (const blocking of [true, false, false]) {
        const outcome = await invoke(service, ADD_UP, { [`${ADD_UP}.3`]: 5, [`${ADD_UP}.4`]: 10 }, blocking);
        assert.deepEqual(outcome, { hresult: 0, values: { [`${ADD_UP}.2`]: 2, [`${ADD_UP}.4`]: 15 } });
      }
      await setFaults(phone, 'method-status=0x80004005');
      assert.deepEqual(await invoke(service, 'METHOD_SyncSvc_BeginSync', {}, false), {
        hresult: 0x80004005,
        values: {},
      });
    }),
  },
  'cancels one running method by itself, and the other at close': {
    faults: 'method-time=600000',
    run: onService(async (service) => {
      const { context } = await start(service, 'METHOD_SyncSvc_BeginSync');
      await start(service, 'METHOD_SyncSvc_EndSync');
      await assert.rejects(service.send('WPD_COMMAND_SERVICE_METHODS_END_INVOKE', { context }), { kind: 'busy' });
      await service.send('WPD_COMMAND_SERVICE_METHODS_CANCEL_INVOKE', { context });
      await assert.rejects(service.send('WPD_COMMAND_SERVICE_METHODS_END_INVOKE', { context }), { kind: 'invalid' });
    }),
  },
};
