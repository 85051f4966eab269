/** ISO 8601. With no zone it is local time, also for a day alone. */
export function parseDate(text: string): Date | undefined {
  const [, day, time] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:?\d\d)?))?$/i.exec(text) ?? [];
  // Date would take 30 February for a day in March.
  if (!day || !new Date(day).toJSON()?.startsWith(day)) return undefined;
  const date = new Date(`${day}T${time?.toUpperCase() ?? '00:00'}`);
  return Number.isNaN(date.getTime()) ? undefined : date;
}
