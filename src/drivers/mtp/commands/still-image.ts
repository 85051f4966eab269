import { WpdError } from '../../../protocol/errors';
import type { MtpDevice } from '../model/device';
import { parseId } from '../model/ids';
import { Operation } from '../wire/codes';
import type { Group } from './group';

/** The camera chooses the storage and the format. */
const AS_IT_IS_SET: number[] = [0, 0];

export function stillImage(device: MtpDevice): Group {
  const { session } = device;
  if (!device.has(Operation.InitiateCapture)) return { handlers: {} };
  return {
    handlers: {
      async WPD_COMMAND_STILL_IMAGE_CAPTURE_INITIATE({ objectId }, { signal }) {
        if (parseId(objectId).kind !== 'camera')
          throw new WpdError('invalid', `The object "${objectId}" takes no pictures`);
        // Some cameras answer only when the exposure is over.
        const request = {
          operation: Operation.InitiateCapture,
          parameters: AS_IT_IS_SET,
          patience: session.timing.work,
        };
        await session.run(request, undefined, signal);
        return {};
      },
    },
  };
}
