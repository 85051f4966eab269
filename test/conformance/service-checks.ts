import assert from 'node:assert/strict';
import { asString } from '../../src/protocol/values';
import { rejectsWith, type Check, type Subject } from './subject';

const METHODS = 'WPD_COMMAND_SERVICE_METHODS_';

async function contacts({ connection }: Subject) {
  const info = (await connection.listServices()).find(({ type }) => type === 'SERVICE_Contacts');
  assert.ok(info, 'it has a Contacts service');
  return connection.openService(info.id);
}

export const SERVICE_CHECKS: Check[] = [
  {
    name: 'a service names its object, which lies under DEVICE',
    needs: ['services'],
    async run(subject) {
      const service = await contacts(subject);
      const { objectId } = await service.send('WPD_COMMAND_SERVICE_COMMON_GET_SERVICE_OBJECT_ID', {});
      assert.ok((await subject.children('DEVICE', 10, service)).includes(objectId));
    },
  },
  {
    name: 'a method starts, completes with an event that names it, and ends with its HRESULT',
    needs: ['services', 'write'],
    async run(subject) {
      const service = await contacts(subject);
      for (const method of ['METHOD_SyncSvc_BeginSync', 'METHOD_SyncSvc_EndSync'] as const) {
        let complete: (context?: string) => void;
        const completed = new Promise((resolve) => (complete = resolve));
        const unsubscribe = await service.subscribe(({ event, parameters }) => {
          if (event === 'WPD_EVENT_SERVICE_METHOD_COMPLETE')
            complete(asString(parameters.WPD_EVENT_PARAMETER_SERVICE_METHOD_CONTEXT));
        });
        const { context } = await service.send(`${METHODS}START_INVOKE`, { method, values: {} });
        assert.equal(await completed, context);
        assert.equal((await service.send(`${METHODS}END_INVOKE`, { context })).hresult, 0);
        await unsubscribe();
      }
    },
  },
  {
    name: 'a cancelled method is forgotten',
    needs: ['services', 'write'],
    async run(subject) {
      const service = await contacts(subject);
      const started = await service.send(`${METHODS}START_INVOKE`, { method: 'METHOD_SyncSvc_EndSync', values: {} });
      await service.send(`${METHODS}CANCEL_INVOKE`, started);
      await rejectsWith(service.send(`${METHODS}END_INVOKE`, started), 'invalid');
    },
  },
  {
    name: 'closing the device closes its services',
    needs: ['services'],
    async run(subject) {
      const service = await contacts(subject);
      await subject.connection.close();
      await rejectsWith(service.send('WPD_COMMAND_SERVICE_CAPABILITIES_GET_SUPPORTED_METHODS', {}), 'disconnected');
    },
  },
];
