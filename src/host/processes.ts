import { errnoOf } from './file-errors';

/** Temporary files carry their writer's process id, so that a later run can tell litter from work in progress. */
export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errnoOf(error) === 'EPERM';
  }
}
