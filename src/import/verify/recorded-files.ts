// What the record says that a library should hold.
import type { ImportRecord } from '../record';

export interface RecordedFile {
  /** Its path below the library, with slashes. */
  to: string;
  digest: string;
  size: number | undefined;
  /** The times that it may have. There are several if the device's clock has shifted between two imports. */
  times: number[];
}

/** By path, oldest first. A path has several if the user deleted one file and a later import gave its name to another. */
export function recordedFiles(record: ImportRecord): Map<string, RecordedFile[]> {
  const byPath = new Map<string, RecordedFile[]>();
  record.readAll(({ to, digest, size, time, modified }) => {
    if (to === undefined || digest === undefined) return;
    const all = byPath.get(to) ?? [];
    const earlier = all.find((file) => file.digest === digest);
    // `concat` gives arrays with no spare room, which matters with one for each file of a large library.
    const times = (earlier?.times ?? []).concat(modified ?? time ?? []);
    const file = { to, digest, size: size ?? earlier?.size, times };
    byPath.set(to, all.filter((each) => each !== earlier).concat(file));
  });
  return byPath;
}
