// Loads the shim DLL through ffi-rs. native-bindings/src/exports.cpp is the other side.
import { findOwnFile, IF_BUNDLED, requireNative } from '../../../host/own-files';
import { toWpdError, WpdError } from '../../../protocol/errors';

type Ffi = typeof import('ffi-rs');
type FfiArgument = number | Uint8Array;

export const ABI_VERSION = 2;

const DLL_NAME = 'wpd-shim-x64.dll';
const REINSTALL = 'Install wpd again, and check that no antivirus program has removed its files.';

/** A negative answer is an HRESULT. */
export interface Library {
  /** Calls a function that returns at once. */
  call(
    name: 'wpd_version' | 'wpd_mailbox' | 'wpd_open' | 'wpd_call' | 'wpd_cancel' | 'wpd_close',
    ...args: FfiArgument[]
  ): number;
  /** Runs wpd_wait on a thread of Node's pool. ffi-rs does not keep the buffer alive: the caller must. */
  wait(mailbox: number, buffer: Uint8Array, milliseconds: number): Promise<number>;
}

function loadStep<Result>(what: string, advice: string, step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    const [reason] = toWpdError(cause).message.split('\n');
    throw new WpdError('no-device', `Cannot load ${what}: ${reason}`, { advice, cause });
  }
}

function bind({ load, DataType }: Ffi): Library {
  const answer = Buffer.alloc(4);
  const describe = (funcName: string, paramsValue: FfiArgument[]): Omit<Parameters<Ffi['load']>[0], 'retType'> => ({
    library: DLL_NAME,
    funcName,
    paramsType: paramsValue.map((value) => (typeof value === 'number' ? DataType.I32 : DataType.U8Array)),
    paramsValue,
  });
  return {
    call(name, ...args) {
      void load({ ...describe(name, [answer, ...args]), retType: DataType.Void });
      return answer.readInt32LE();
    },
    async wait(mailbox, buffer, milliseconds) {
      const call = describe('wpd_wait', [mailbox, buffer, buffer.length, milliseconds]);
      return Number(await load({ ...call, retType: DataType.I32, runInNewThread: true }));
    },
  };
}

export function loadLibrary(): Library {
  if (process.platform !== 'win32' || process.arch !== 'x64') {
    throw new WpdError(
      'no-device',
      `WPD needs the x64 Node.js for Windows, and this is ${process.platform}-${process.arch}`,
      {
        advice: 'Install the x64 Node.js, which also runs on Windows 11 on Arm, then install wpd again.',
      },
    );
  }
  const ffi = loadStep(
    'the ffi-rs package',
    `Install wpd again, without --omit=optional. ${IF_BUNDLED}`,
    () => requireNative('ffi-rs') as Ffi,
  );
  const library = bind(ffi);
  const path = findOwnFile('native-bindings/prebuilt', DLL_NAME);
  if (!path)
    throw new WpdError('no-device', `Cannot load ${DLL_NAME}: it is missing`, { advice: `${REINSTALL} ${IF_BUNDLED}` });
  const version = loadStep(DLL_NAME, REINSTALL, () => {
    ffi.open({ library: DLL_NAME, path });
    return library.call('wpd_version');
  });
  if (version !== ABI_VERSION) {
    throw new WpdError('no-device', `wpd-shim-x64.dll has ABI version ${version}, not ${ABI_VERSION}`, {
      advice: REINSTALL,
    });
  }
  return library;
}
