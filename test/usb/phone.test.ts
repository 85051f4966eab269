// The real command line against uMTP-Responder. What arrives is checked on the responder's own folder.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { jpeg } from '../support/media';
import { photo } from '../support/photos';
import { longTest, transactionsIn, useLab } from './use-lab';

const lab = useLab({ withCamera: false });
const STORAGE = '/shared folder';

beforeAll(() =>
  lab.sh(`
    mkdir -p tree/sub/empty
    # Around the ends of a packet, of the responder's buffer and of our own, with and without the 12-byte header.
    for size in 0 1 499 500 501 512 8180 8192 262132 262144 1048564 1048576 3000000; do
      head -c $size /dev/urandom >tree/$size.bin
    done
    echo accents >'tree/sub/Ünï cödé 日本.txt'`),
);

describe('with the responder sending events', () => {
  beforeAll(() => lab.sh('plug_phone'));

  test('info shows the model and the storage', async () => {
    const text = await lab.sh('wpd info');
    expect(text).toContain('Viveris Technologies');
    expect(text).toContain('shared folder');
  });

  test('a tree goes to the phone and comes back, in two transactions a file up and one down', async () => {
    const up = transactionsIn(await lab.sh('wpd put tree / --trace 2>&1; diff -r tree $PHONE/tree'));
    // Beside the 14 files and 3 folders, one trial of the folder that was there.
    expect(up.filter((name) => name === 'SendObject')).toHaveLength(14 + 1);
    expect(up.filter((name) => name === 'SendObjectInfo')).toHaveLength(14 + 3 + 1);
    const down = transactionsIn(await lab.sh('wpd get /tree back --trace 2>&1; diff -r tree back'));
    const reads = down.filter((name) => /^Get(Partial)?Object(64)?$/.test(name));
    // A file that was asked for ahead is asked for again if its turn comes a second later, as it can on an emulated CPU.
    expect([new Set(reads), reads.length < 14 * 1.5]).toEqual([new Set(['GetObject']), true]);
  });

  longTest('a second sync copies nothing, though the phone stamps uploads with its own time', async () => {
    await lab.sh('mkdir music; echo one >music/a.mp3; echo two >music/b.mp3; touch -d 2001-02-03 music/*');
    expect((await lab.json('wpd sync music device:/music --json')).copied).toHaveLength(2);
    expect((await lab.json('wpd sync music device:/music --json')).copied).toEqual([]);
    expect((await lab.json('echo six >music/a.mp3; wpd sync music device:/music --json')).copied).toHaveLength(1);
    await lab.sh('diff -r music $PHONE/music');
  });

  test('folders are made, files renamed and both removed', async () => {
    await lab.sh('mkdir $PHONE/edit; echo a >$PHONE/edit/a; wpd mkdir -p /edit/x/y; wpd mv /edit/a /edit/b');
    expect(await lab.lines('cd $PHONE/edit; find . | sort')).toEqual(['.', './b', './x', './x/y']);
    await lab.sh('wpd rm -r --yes /edit; test ! -e $PHONE/edit');
  });

  test('a name that the phone would cut to 255 bytes fails, and does not land on the file of that name', async () => {
    const [long, cut] = [90, 85].map((count) => '日'.repeat(count));
    await lab.sh(`mkdir $PHONE/cut; echo precious >$PHONE/cut/${cut}`);
    const result = await lab.run(`wpd put tree/512.bin /cut/${long}`);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('changes the name') });
    expect(await lab.lines('cd $PHONE/cut; ls -A; cat *')).toEqual([cut, 'precious']);
  });

  longTest('import files a photo by its date, fetches nothing the next time, and moves it', async () => {
    await lab.sh(
      `mkdir -p $PHONE/DCIM/Camera; echo ${jpeg('2024-05-31T23:30').toString('base64')} | base64 -d | tee a.jpg >$PHONE/DCIM/Camera/a.jpg`,
    );
    await lab.sh('wpd import photos; cmp a.jpg photos/2024/2024-05-31/a.jpg');
    expect(transactionsIn(await lab.sh('wpd import photos --trace 2>&1'))).not.toContain('GetObject');
    await lab.sh('wpd import photos --move; test ! -e $PHONE/DCIM/Camera/a.jpg');
  });

  longTest('serve takes and gives files, and goes on after an unplug', async () => {
    const statuses = await lab.lines(`
      # A program that is running learns of a new device through udev.
      mount -t tmpfs rules /lib/udev/rules.d; /lib/systemd/systemd-udevd --daemon 2>/dev/null
      serve_phone
      ask() { curl -s --noproxy '*' -o answer -w '%{http_code}\\n' "$@"; }
      ask -T tree/3000000.bin $URL/saved.tmp
      ask -T tree/512.bin $URL/served.bin
      ask -X MOVE -H "Destination: $URL/served.bin" $URL/saved.tmp; cmp tree/3000000.bin $PHONE/served.bin
      ask -r 2000000- $URL/served.bin; tail -c 1000000 tree/3000000.bin | cmp - answer
      unplug_phone; ask $URL/served.bin
      plug_phone; udevadm settle; sleep 1; ask $URL/served.bin; cmp tree/3000000.bin answer
      stop_serving; udevadm control --exit`);
    expect(statuses).toEqual(['201', '201', '204', '206', '503', '200']);
  });

  longTest('the page lists, shows a picture, uploads and deletes, in a browser outside the guest', async () => {
    writeFileSync(join(lab.work, 'shot.jpg'), photo({ length: 200_000 }));
    const url = await lab.sh(`mkdir $PHONE/page; cp ${lab.work}/shot.jpg $PHONE/page; ui_phone ${lab.port}`);
    const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args: ['--disable-gpu'] });
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(90_000);
      await page.goto(`${url.trim()}${STORAGE.slice(1)}/page/`);
      await page.locator('.item img').dblclick();
      await page.locator('.stage img[alt="shot.jpg"]').waitFor();
      await page.keyboard.press('Escape');
      await page.keyboard.press('Delete');
      await page.locator('dialog .danger:not([aria-disabled])').click();
      await page.getByText('Deleted 1 item').waitFor();
      await page.locator('input[type=file]').first().setInputFiles(join(lab.work, 'shot.jpg'));
      await page.getByText('Uploaded 1 file').waitFor();
    } finally {
      await browser.close();
      await lab.sh('stop_serving');
    }
    await lab.sh(`cmp ${lab.work}/shot.jpg $PHONE/page/shot.jpg`);
  });

  longTest('the self-test fails no step, and leaves nothing', async () => {
    const { steps } = await lab.json('wpd doctor --self-test --json');
    const others = steps.filter(({ status }: { status: string }) => status !== 'passed');
    expect(others).toMatchObject([{ step: 'dates', status: 'unsupported' }]);
    expect(await lab.sh('ls -A $PHONE')).not.toMatch(/wpd/);
  });

  test('what the phone lacks is "not supported"', async () => {
    await lab.sh('mkdir -p $PHONE/lacks/there; echo a >$PHONE/lacks/a.jpg');
    const thumbnail = await lab.run('wpd get --thumbnail /lacks/a.jpg thumbnail.jpg');
    expect(thumbnail).toMatchObject({ status: 1, stderr: expect.stringContaining('not supported') });
  });

  test('mv works by copying, as the phone cannot move', async () => {
    await lab.sh('wpd mv /lacks/a.jpg /lacks/there; test ! -e $PHONE/lacks/a.jpg; grep -x a $PHONE/lacks/there/a.jpg');
  });

  test('a file of more than 4 GiB is listed with its true size', async () => {
    const listed = await lab.json('mkdir $PHONE/huge; truncate -s 4294967301 $PHONE/huge/film; wpd ls /huge --json');
    expect(listed).toMatchObject([{ path: `${STORAGE}/huge/film`, size: 2 ** 32 + 5 }]);
  });

  test('a raw operation gets the phone’s own response', async () => {
    const command = 'WPD_COMMAND_MTP_EXT_EXECUTE_COMMAND_WITHOUT_DATA_PHASE WPD_PROPERTY_MTP_EXT_OPERATION_CODE=0x9123';
    const { results } = await lab.json(`wpd send ${command} --json`);
    expect(results).toMatchObject({ WPD_PROPERTY_MTP_EXT_RESPONSE_CODE: 0x2005 });
  });

  test('watch shows a file that appears on the phone', async () => {
    const output = await lab.sh(`
      mkdir -p $PHONE/DCIM/Camera; start watch -d uMTP --count 1 --json
      wait_for grep -qs Watching started.err; touch $PHONE/DCIM/Camera/new; wait_for test -s started.out; finish; cat started.out`);
    expect(output).toContain('WPD_EVENT_OBJECT_ADDED');
  });
});

// Neither peer reads events, and the responder stops answering a program that does not.
describe('beside other programs', () => {
  beforeAll(() => lab.sh(`rm -rf $PHONE/*; plug_phone 'no_inotify 0x1'`));

  test('android-file-transfer and libmtp read what we upload', async () => {
    await lab.sh(`wpd put tree /; aft-mtp-cli 'get /tree by-aft'; diff -r tree by-aft`);
    const id = /File ID: (\d+)\s+Filename: 3000000.bin/.exec(await lab.sh('mtp-files'))?.[1];
    await lab.sh(`mtp-getfile ${id} by-libmtp; cmp by-libmtp tree/3000000.bin`);
  });

  test('we read what they upload', async () => {
    await lab.sh(`
      aft-mtp-cli 'mkdir theirs' 'put tree/1048576.bin /theirs'; mtp-sendfile tree/3000000.bin /theirs
      wpd get /theirs theirs; cmp theirs/1048576.bin tree/1048576.bin; cmp theirs/3000000.bin tree/3000000.bin`);
  });
});
