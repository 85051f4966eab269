// The scripted responder with each set of operations that a real device has listed. It refuses all others.
import { download, upload } from '../../../src';
import { readTree, scratchFolder, writeTree } from '../../support/files';
import { sets } from './recorded-operations.json';
import { OPERATIONS, refuse } from './scripted/operations';
import { PLAYER } from './scripted/profiles';
import { openScripted } from './scripted/set-up';

const local = writeTree(scratchFolder(), { 'new.txt': 'new', 'old.txt': 'newer' });
const abilitiesOfAll: string[] = [];

function abilitiesOf(operations: number[]) {
  const has = (...codes: number[]) => codes.every((code) => operations.includes(code));
  const [uploads, deletes, renames] = [has(0x100d) && (has(0x100c) || has(0x9808)), has(0x100b), has(0x9804)];
  return {
    thumbnail: has(0x100a),
    seek: has(0x101b) || has(0x95c1),
    upload: uploads,
    mkdir: uploads,
    replace: uploads && deletes,
    copy: has(0x101a) || uploads,
    move: has(0x1019) || (uploads && deletes),
    rename: renames || (uploads && deletes),
    delete: deletes,
  };
}

it.each(sets)(
  '%s %s does what its operations allow, and says so of the rest',
  async (maker, model, extensions, codes) => {
    const operations = codes.split(' ').map((code) => parseInt(code, 16));
    const identity: typeof PLAYER.identity = [extensions, maker, model, '1.0'];
    const { device, scripted, store } = await openScripted({ ...PLAYER, identity, operations, splitsHeaders: false });
    const parent = store.addFolder('DCIM').handle;
    store.addFolder('To');
    for (const name of ['a.jpg', 'old.txt', 'copied', 'moved', 'renamed', 'deleted'])
      store.add({ name, parent, data: Buffer.from(name), thumbnail: Buffer.from('small') });
    const read = async (options: object) =>
      `${Buffer.concat(await device.createReadStream('/DCIM/a.jpg', options).toArray())}`;
    const send = async (name: string) => {
      const [failure] = (await upload(device, `${local}/${name}`, '/DCIM', { overwrite: true })).failed;
      if (failure) throw failure.error;
    };
    const at = (folder: string, name: string) =>
      store
        .childrenOf(store.named(folder).handle)
        .find((item) => item.name === name)
        ?.data?.toString();

    const out = scratchFolder();
    await Promise.all([device.details(), device.storages(), device.getProperties('/DCIM/a.jpg')]);
    await download(device, '/DCIM/*.*', out);
    expect(readTree(out)).toEqual({ 'a.jpg': 'a.jpg', 'old.txt': 'old.txt' });

    const jobs: Record<keyof ReturnType<typeof abilitiesOf>, () => Promise<boolean>> = {
      thumbnail: async () => (await read({ resource: 'WPD_RESOURCE_THUMBNAIL' })) === 'small',
      seek: async () => (await read({ start: 2, mustSeek: true })) === 'jpg',
      upload: () => send('new.txt').then(() => at('DCIM', 'new.txt') === 'new'),
      mkdir: () => device.mkdir('/To/made').then(() => store.names.includes('made')),
      replace: () => send('old.txt').then(() => at('DCIM', 'old.txt') === 'newer'),
      copy: () => device.copy('/DCIM/copied', '/To/').then(() => at('To', 'copied') === 'copied'),
      move: () => device.move('/DCIM/moved', '/To/').then(() => at('To', 'moved') === 'moved' && !at('DCIM', 'moved')),
      rename: () => device.move('/DCIM/renamed', '/DCIM/b').then(() => at('DCIM', 'b') === 'renamed'),
      delete: () => device.remove('/DCIM/deleted').then(() => !at('DCIM', 'deleted')),
    };
    const outcomes: Record<string, boolean | string> = {};
    for (const [name, job] of Object.entries(jobs)) {
      const before = store.names;
      const isPlainRefusal = ({ kind, message }) =>
        kind === 'unsupported' && !message.includes('WPD_') && `${store.names}` === `${before}`;
      outcomes[name] = await job().then(
        (isDone) => isDone || 'a wrong result',
        (error) => !isPlainRefusal(error) && `${error.kind}: ${error.message}`,
      );
    }
    expect(outcomes).toEqual(abilitiesOf(operations));

    // Cleaning up after a failure must keep to the list too.
    scripted.operations[0x100d] = async (...request) => (await OPERATIONS[0x100d](...request), refuse(0x2002));
    await expect(device.writeFile('/To/fails', 'data')).rejects.toThrow();
    expect(scripted.commands.filter((code) => !operations.includes(code))).toEqual([]);
    abilitiesOfAll.push(...Object.keys(outcomes).filter((name) => outcomes[name]));
  },
);

it('has the counts that docs/usb.md gives', () => {
  const count = (name: string) => abilitiesOfAll.filter((each) => each === name).length;
  const counts = Object.fromEntries(Object.keys(abilitiesOf([])).map((name) => [name, count(name)]));
  expect({ sets: sets.length, ...counts }).toEqual({
    ...{ sets: 294, thumbnail: 205, seek: 262, upload: 261, mkdir: 261 },
    ...{ replace: 258, copy: 261, move: 258, rename: 260, delete: 282 },
  });
});
