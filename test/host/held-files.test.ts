import { retryWhileLocked } from '../../src/host/held-files';

function failing(codes: string[]) {
  return () => {
    const code = codes.shift();
    if (code) throw Object.assign(new Error(code), { code });
    return 'done';
  };
}

it('waits on Windows for a file that a scanner holds, and for nothing else', () => {
  expect(retryWhileLocked(failing(['EBUSY', 'EPERM', 'EACCES']), true)).toBe('done');
  expect(() => retryWhileLocked(failing(['ENOENT']), true)).toThrow('ENOENT');
  expect(() => retryWhileLocked(failing(['EACCES']), false)).toThrow('EACCES');
});
