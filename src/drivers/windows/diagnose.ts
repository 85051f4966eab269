// The Windows part of `wpd doctor`. Devices go by number here: their ids hold serial numbers.
import type { Driver, Finding } from '../../protocol/driver';
import { hasKind, toWpdError } from '../../protocol/errors';
import { formatHresult } from '../../protocol/hresults';
import { ABI_VERSION } from './shim/library';

const OPEN_MILLISECONDS = 10_000;
const POLICY = 'Ask your administrator about the group policy "Removable Storage Access", under "WPD Devices".';

function problem(error: unknown, subject: string = ''): Finding {
  const { message, code, advice } = toWpdError(error);
  const cure = hasKind(error, 'access-denied') ? POLICY : advice;
  return { status: 'problem', message: `${subject}${message} (${formatHresult(code)})`, cure };
}

async function examine(driver: Driver, id: string, index: number): Promise<Finding> {
  try {
    const connection = await driver.open(id, { signal: AbortSignal.timeout(OPEN_MILLISECONDS) });
    await connection.close();
    if (!connection.readOnly) return { status: 'ok', message: `Device ${index} opens for reading and writing` };
    return { status: 'warning', message: `Device ${index} opens only for reading`, cure: POLICY };
  } catch (error) {
    if (!hasKind(error, 'timeout')) return problem(error, `Device ${index}: `);
    return { status: 'waiting', message: `Device ${index} took more than ${OPEN_MILLISECONDS / 1000} s to open` };
  }
}

export async function diagnose(driver: Driver): Promise<Finding[]> {
  let ids: string[];
  try {
    ids = (await driver.list()).map(({ id }) => id);
  } catch (error) {
    return [problem(error)];
  }
  const loaded: Finding = { status: 'ok', message: `The shim (ABI ${ABI_VERSION}) is loaded, and Windows has WPD` };
  if (ids.length > 0) return [loaded, ...(await Promise.all(ids.map((id, index) => examine(driver, id, index))))];
  const cure = 'Use a data cable, unlock the phone and choose File transfer. It should then show in File Explorer.';
  return [loaded, { status: 'warning', message: 'Windows lists no portable device', cure }];
}
