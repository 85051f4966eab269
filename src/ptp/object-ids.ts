// Both drivers name an object `o` and its handle in hex. For Windows that is not documented, so callers check it.

export const objectId = (handle: number): string => `o${handle.toString(16).toUpperCase()}`;

export function handleOf(id: string): number | undefined {
  return /^o[0-9a-f]{1,8}$/i.test(id) ? parseInt(id.slice(1), 16) : undefined;
}
