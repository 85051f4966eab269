/** The WebDAV clients whose habits the server has to allow for. */
export type ClientKind = 'rclone' | 'apple' | 'windows' | 'other';

const USER_AGENTS: [RegExp, ClientKind][] = [
  [/^rclone\//, 'rclone'],
  [/^WebDAVFS\//, 'apple'],
  [/^Microsoft/, 'windows'],
];

export function clientKindOf(userAgent: string): ClientKind {
  return USER_AGENTS.find(([pattern]) => pattern.test(userAgent))?.[1] ?? 'other';
}

/** Apple's client reports 409 and most server errors as "no such file", which a program would take for the truth. */
export function statusFor(client: ClientKind, status: number): number {
  if (client !== 'apple' || status === 507) return status;
  return status === 409 ? 403 : status >= 500 ? 423 : status;
}
