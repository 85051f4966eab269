import assert from 'node:assert/strict';
import { isFailure } from '../../src/protocol/hresults';
import { asNumber, asString, errorOf } from '../../src/protocol/values';
import { pattern, rejectsWith, type Check } from './subject';

const MANAGE = 'WPD_COMMAND_OBJECT_MANAGEMENT_';

export const WRITING_CHECKS: Check[] = [
  {
    name: 'files of awkward sizes come back as they went',
    needs: ['write'],
    async run(subject) {
      const folder = await subject.scratch();
      for (const size of [0, 1, 500, 512, 1012, 65_536, 1_048_577]) {
        const id = await subject.file(folder, `${size}.bin`, pattern(size));
        assert.equal(asNumber((await subject.values(id)).WPD_OBJECT_SIZE), size);
        assert.ok((await subject.read(id)).equals(pattern(size)), `${size} bytes`);
      }
    },
  },
  {
    name: 'names in any script are kept',
    needs: ['write'],
    async run(subject) {
      const names = ['Grüße 日本語.txt', 'e\u0301 and space.txt'];
      for (const name of names) await subject.file(await subject.scratch(), name);
      assert.deepEqual(await subject.names(await subject.scratch()), names.sort());
    },
  },
  {
    name: 'a reverted upload leaves nothing',
    needs: ['write'],
    async run(subject) {
      const context = await subject.begin(await subject.scratch(), 'half.bin', 200_000, pattern(100_000));
      await subject.send(`${MANAGE}REVERT_OBJECT`, { context });
      assert.deepEqual(await subject.names(await subject.scratch()), []);
    },
  },
  {
    name: 'closing reverts an open upload',
    needs: ['write'],
    async run(subject) {
      await subject.begin(await subject.scratch(), 'half.bin', 200_000, pattern(100_000));
      await subject.reopen();
      assert.deepEqual(await subject.names(await subject.findScratch()), []);
    },
  },
  {
    name: 'a folder with contents survives a delete that is not recursive',
    needs: ['write'],
    async run(subject) {
      const folder = await subject.folder(await subject.scratch(), 'full');
      await subject.file(folder, 'kept.bin');
      const outcome = await subject.send(`${MANAGE}DELETE_OBJECTS`, { objectIds: [folder], options: 0 }).then(
        ({ results }) => results[0],
        (error) => error.code,
      );
      assert.ok(isFailure(outcome));
      assert.deepEqual(await subject.names(folder), ['kept.bin']);
    },
  },
  {
    name: 'a deleted file is gone',
    needs: ['write'],
    async run(subject) {
      const id = await subject.file(await subject.scratch(), 'gone.bin');
      await subject.remove(id);
      assert.deepEqual(await subject.names(await subject.scratch()), []);
      await rejectsWith(subject.read(id), 'not-found', 'invalid');
    },
  },
  {
    name: 'a persistent id leads back to its object',
    needs: ['write'],
    async run(subject) {
      const id = await subject.file(await subject.scratch(), 'found.bin');
      const persistentIds = [asString((await subject.values(id)).WPD_OBJECT_PERSISTENT_UNIQUE_ID) as string];
      const { objectIds } = await subject.send('WPD_COMMAND_COMMON_GET_OBJECT_IDS_FROM_PERSISTENT_UNIQUE_IDS', {
        persistentIds,
      });
      assert.deepEqual([...objectIds], [id]);
    },
  },
  {
    name: 'a renamed file keeps its id and its data',
    needs: ['rename'],
    async run(subject) {
      const objectId = await subject.file(await subject.scratch(), 'old.bin');
      const { results } = await subject.send('WPD_COMMAND_OBJECT_PROPERTIES_SET', {
        objectId,
        values: { WPD_OBJECT_ORIGINAL_FILE_NAME: 'new.bin' },
      });
      assert.equal(errorOf(results.WPD_OBJECT_ORIGINAL_FILE_NAME), 0);
      assert.deepEqual(await subject.names(await subject.scratch()), ['new.bin']);
      assert.ok((await subject.read(objectId)).equals(pattern(100)));
    },
  },
  ...(['move', 'copy'] as const).map((verb): Check => ({
    name: `a ${verb} puts the file in the other folder`,
    needs: [verb],
    async run(subject) {
      const [from, folderId] = [
        await subject.folder(await subject.scratch(), 'from'),
        await subject.folder(await subject.scratch(), 'to'),
      ];
      const objectIds = [await subject.file(from, 'file.bin')];
      const { results } = await subject.send(verb === 'move' ? `${MANAGE}MOVE_OBJECTS` : `${MANAGE}COPY_OBJECTS`, {
        objectIds,
        folderId,
      });
      assert.deepEqual([...results], [0]);
      assert.deepEqual(await subject.names(from), verb === 'move' ? [] : ['file.bin']);
      assert.ok((await subject.read((await subject.children(folderId))[0])).equals(pattern(100)));
    },
  })),
];
