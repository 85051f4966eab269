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
    const times = [...(earlier?.times ?? []), modified ?? time ?? []].flat();
    byPath.set(to, [...all.filter((file) => file !== earlier), { to, digest, size: size ?? earlier?.size, times }]);
  });
  return byPath;
}
