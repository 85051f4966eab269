import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openDevice, sync } from '../../../src';
import { COVER, mp3 } from '../../support/tracks';
import type { Scenarios } from './tools';

export const music: Scenarios = {
  'makes an abstract playlist, mends it when a track is replaced, and sends covers': {
    faults: 'player,all-commands,new-ids',
    async run() {
      const [device, source] = [await openDevice(), mkdtempSync(join(tmpdir(), 'music-'))];
      const playlist = join(source, 'Run.m3u');
      mkdirSync(join(source, 'A'));
      writeFileSync(playlist, 'A\\2.mp3\r\nA\\1.mp3\r\n');
      writeFileSync(join(source, 'A', '1.mp3'), mp3({ TIT2: 'One' }));
      for (const title of ['Two', 'Two, remastered']) {
        writeFileSync(join(source, 'A', '2.mp3'), mp3({ TIT2: title }, COVER));
        const { failed } = await sync(device, source, 'device:/Music', { playlist, delete: true });
        const ids = [(await device.stat('/Music/A/2.mp3')).id, (await device.stat('/Music/A/1.mp3')).id];
        assert.deepEqual([failed, (await device.getProperties('/Music/Run.pla')).WPD_OBJECT_REFERENCES], [[], ids]);
        assert.deepEqual(await device.readFile('/Music/A/2.mp3', { resource: 'WPD_RESOURCE_ALBUM_ART' }), COVER);
      }
      assert.deepEqual((await sync(device, source, 'device:/Music', { playlist })).copied, []);
      // The stand-in keeps the list of references as a COM object, which would count as leaked.
      await device.remove('/Music/Run.pla');
      await device.close();
      rmSync(source, { recursive: true });
    },
  },
};
