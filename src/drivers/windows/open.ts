import { version } from '../../../package.json';
import type { ConnectOptions } from '../../protocol/driver';
import { throwIfFailed } from '../../protocol/errors';
import { HR } from '../../protocol/hresults';
import type { Values } from '../../protocol/values';
import { Target } from './commands/target';
import { arg, ComObject } from './shim/com-object';
import type { ComThread } from './shim/com-thread';

const SECURITY_IMPERSONATION = 0x20000;
const GENERIC_READ = 0x80000000;

function clientInformation(readOnly: boolean): Values {
  const [major = 0, minor = 0, revision = 0] = version.split('.').map((part) => parseInt(part));
  return {
    WPD_CLIENT_NAME: 'wpd',
    WPD_CLIENT_MAJOR_VERSION: major,
    WPD_CLIENT_MINOR_VERSION: minor,
    WPD_CLIENT_REVISION: revision,
    // Without it, a driver cannot act with the user's rights.
    WPD_CLIENT_SECURITY_QUALITY_OF_SERVICE: SECURITY_IMPERSONATION,
    ...(readOnly && { WPD_CLIENT_DESIRED_ACCESS: GENERIC_READ }),
  };
}

/** Falls back to read-only where a policy forbids writing. */
export async function openTarget(
  thread: ComThread,
  kind: 'Device' | 'Service',
  id: string,
  options: ConnectOptions,
): Promise<Target> {
  const root = await ComObject.create(thread, kind, options);
  const open = async (readOnly: boolean): Promise<Target> => {
    const { hresult } = await root.attempt('Open', [id, arg.values(clientInformation(readOnly))], options);
    if (hresult === HR.E_ACCESSDENIED && !readOnly) return open(true);
    throwIfFailed(hresult, `Cannot open the ${kind.toLowerCase()}`);
    return new Target(root, readOnly);
  };
  try {
    return await open(options.readOnly ?? false);
  } catch (error) {
    root.release();
    throw error;
  }
}
