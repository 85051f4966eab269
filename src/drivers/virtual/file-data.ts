// Sources and sinks on real files.
import { closeSync, constants, fstatSync, futimesSync, openSync, readSync, rmSync } from 'node:fs';
import { attempt } from '../../helpers/attempt';
import { childPath, toFileTime, writeFully } from '../../host/files';
import { isRunning } from '../../host/processes';
import { WpdError } from '../../protocol/errors';
import { HR } from '../../protocol/hresults';
import type { Sink, Source } from './tree';

const STAGING_PREFIX = '.wpd-upload-';
let stagedCount: number = 0;

export function isStagingName(name: string): boolean {
  return name.startsWith(STAGING_PREFIX) && /^\d+-\d+$/.test(name.slice(STAGING_PREFIX.length));
}

export function removeIfAbandoned(folder: string, stagingName: string): void {
  const writer = parseInt(stagingName.slice(STAGING_PREFIX.length));
  if (!isRunning(writer)) attempt(() => rmSync(childPath(folder, stagingName)));
}

export function fileSource(path: string): Source {
  // A link or a pipe may have taken the file's place since it was listed.
  const file = openSync(path, constants.O_RDONLY | constants.O_NOFOLLOW | constants.O_NONBLOCK);
  const stats = fstatSync(file);
  if (!stats.isFile()) {
    closeSync(file);
    throw new WpdError('not-found', 'The object has no data', { code: HR.ERROR_RESOURCE_NOT_AVAILABLE });
  }
  return {
    size: stats.size,
    read: (into, position) => readSync(file, into, 0, into.length, position),
    close: () => closeSync(file),
  };
}

interface Staging {
  folder: string;
  size?: number;
  modified?: Date;
  /** Moves the whole file into place, and gives the object's id. */
  publish: (stagedPath: string) => string;
}

/** Writes to a hidden file beside the final one, so that a rename can publish it. */
export function fileSink({ folder, size, modified, publish }: Staging): Sink {
  const path = childPath(folder, `${STAGING_PREFIX}${process.pid}-${process.hrtime.bigint()}${++stagedCount}`);
  const file = openSync(path, 'wx');
  let written = 0;
  let open = true;
  const close = (): void => {
    if (open) closeSync(file);
    open = false;
  };
  const wrongSize = (bytes: number): WpdError =>
    new WpdError('invalid', `${size} bytes were announced, but ${bytes} came`);
  return {
    write(data) {
      if (size !== undefined && written + data.length > size) throw wrongSize(written + data.length);
      writeFully(file, data, written);
      written += data.length;
    },
    commit() {
      if (size !== undefined && written !== size) throw wrongSize(written);
      if (modified) futimesSync(file, new Date(), toFileTime(modified));
      close();
      return publish(path);
    },
    revert() {
      close();
      rmSync(path, { force: true });
    },
  };
}
