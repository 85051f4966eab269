// Stands for ffmpeg, so that `npm test` needs none. The judges run the real one.
import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { scratchFolder, writeTree } from './files';

/** It writes its bit rate and then its input. A name with "broken" in it fails, and one with "slow" hangs. */
const SCRIPT = `#!/bin/sh
for word; do
  case $before in -i) input=\${input:-$word} ;; -b:a) rate=$word ;; esac
  before=$word
done
[ "$word" = -encoders ] && echo ' A libmp3lame A aac' && exit
echo "$input" >>"\${0%/*}/inputs"
case $input in
  *broken*) echo '[flac @ 0x1] Invalid data found.' >&2; exit 1 ;;
  *scratched*) echo 'invalid residual' >&2 ;;
  *slow*) exec sleep 60 ;;
  pipe:0) exit 1 ;;
esac
{ printf '%s ' "$rate"; cat "\${input#file:}"; } >"\${word#file:}"
`;

/** Puts it first on the PATH for each test of the file. Gives a function that lists the inputs since its last call. */
export function useFakeFfmpeg() {
  const { PATH } = process.env;
  const folder = writeTree(scratchFolder(), { ffmpeg: SCRIPT });
  const log = join(folder, 'inputs');
  let seen = 0;
  const newInputs = () => {
    const inputs = existsSync(log) ? readFileSync(log, 'utf8').split('\n').slice(seen, -1) : [];
    seen += inputs.length;
    return inputs;
  };
  chmodSync(join(folder, 'ffmpeg'), 0o755);
  beforeEach(() => {
    process.env.PATH = folder + delimiter + PATH;
    newInputs();
  });
  afterEach(() => void (process.env.PATH = PATH));
  return newInputs;
}
