import { findStranded, namesOf } from '../../doctor/stranded';
import { unlessAborted } from '../../helpers/timing';
import { attach, detach } from '../../mount';
import type { Attached } from '../../mount/client';
import { quietly, WpdError } from '../../protocol/errors';
import { serve } from '../../serve';
import { note, noteError, noteProse, noteWarning, print, printRaw } from '../../terminal/output';
import { printableJson } from '../../terminal/printable';
import type { CommandSpec } from '../command';

export const mount: CommandSpec<{ from?: string }> = {
  name: 'mount',
  arguments: '[where]',
  summary: 'open the device as a drive, until Ctrl-C',
  details:
    "It appears in an empty or new folder, by default one with its name in your home folder; on Windows, under a drive letter. This uses rclone if that is installed, else the system's own WebDAV client.",
  examples: ['wpd mount -d demo', 'wpd mount phone --from /DCIM --read-only -d demo'],
  options: [{ flags: '--from <remote>', help: 'show only this folder of the device' }],
  completes: 'local',
  async run(runtime, [where], { from }) {
    if (where === '')
      throw new WpdError('usage', 'The place to mount at is empty', { advice: 'Name one, or leave it out.' });
    const { signal } = runtime;
    const device = await runtime.open();
    let attached: Attached | undefined;
    const server = await serve(device, { path: from, onWarning: noteWarning, mount: () => attached?.mount });
    try {
      const label = device.info.name.replace(/^[.\s-]+|[^\p{L}\p{N} ._-]/gu, '').trim() || 'Device';
      const { readOnly, hostFolder: deviceFolder } = device;
      const drive = await attach({ url: server.url, where, label, readOnly, deviceFolder, signal }, noteError);
      attached = drive;
      for (const finding of findStranded()) {
        noteWarning(`${finding.message}. ${finding.cure?.replace(/\.$/, '')}`);
        for (const name of namesOf(finding)) note(`  ${name}`);
      }
      runtime.interrupts.bePatient();
      if (runtime.json) printRaw(`${printableJson({ path: drive.path, client: drive.client })}\n`);
      else print(drive.path);
      note(`${device.info.name} is attached through ${drive.client}. Ctrl-C detaches it.`, 'dim');
      await quietly(unlessAborted(drive.ended ?? new Promise(() => undefined), signal));
      const unsent = drive.unsentIn ? ` If you quit now, unsent files stay in ${drive.unsentIn}.` : '';
      await detach(drive, server, () =>
        noteProse(`Waiting for writes, and for programs that use ${drive.path}.${unsent}`, 'yellow'),
      ).catch((error: WpdError) => runtime.onProblem({ error }));
    } finally {
      await server.close();
    }
  },
};
