// Cross-builds the shim into prebuilt/. With --check it changes nothing, and fails unless the committed DLL is what
// the source builds to and all C++ is formatted.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  compile,
  COMPILER_PACKAGE,
  filesIn,
  requirePrograms,
  SHIM_SOURCE,
  writeInterfaceHeader,
} from './toolchain.mjs';

const NAME = 'wpd-shim-x64.dll';
const MAX_BYTES = 400_000;
const SYSTEM_DLLS = ['kernel32.dll', 'msvcrt.dll', 'ole32.dll', 'oleaut32.dll'];
const SHIPPED = fileURLToPath(new URL(`prebuilt/${NAME}`, import.meta.url));
const TESTS = ['windows', 'usbfs'].map((name) => fileURLToPath(new URL(`../test/${name}`, import.meta.url)));

function build(folder) {
  const output = join(folder, NAME);
  writeInterfaceHeader(folder);
  compile({
    sources: filesIn(SHIM_SOURCE, /\.cpp$/),
    output,
    includes: [folder],
    // The linker would derive the base address from the output's path.
    flags: ['-shared', '-O2', '-Wl,--gc-sections,--dynamicbase,--nxcompat,--image-base=0x180000000'],
  });
  const headers = execFileSync('x86_64-w64-mingw32-objdump', ['-p', output], { encoding: 'utf8' });
  const imports = [...headers.matchAll(/DLL Name: (\S+)/g)].map(([, name]) => name.toLowerCase());
  const foreign = imports.filter((name) => !SYSTEM_DLLS.includes(name));
  if (foreign.length > 0) throw new Error(`The shim imports ${foreign.join(', ')}, which users may not have.`);
  const { length } = readFileSync(output);
  if (length > MAX_BYTES) throw new Error(`The shim has ${length} bytes; the limit is ${MAX_BYTES}.`);
  console.log(`${NAME}: ${length} bytes, importing ${imports.join(', ')}`);
  return output;
}

function check(built) {
  if (!readFileSync(built).equals(readFileSync(SHIPPED))) {
    throw new Error(`The committed ${NAME} is not what its source builds to. On Debian 12, run: npm run build:shim`);
  }
  const sources = [SHIM_SOURCE, ...TESTS].flatMap((folder) => filesIn(folder, /\.(cpp|h)$/));
  execFileSync('clang-format', ['--dry-run', '--Werror', ...sources], { stdio: 'inherit' });
  console.log(`The committed DLL has the same bytes, and ${sources.length} C++ files are formatted.`);
}

const checking = process.argv.includes('--check');
const folder = mkdtempSync(join(tmpdir(), 'wpd-shim-'));
try {
  requirePrograms({ ...COMPILER_PACKAGE, ...(checking && { 'clang-format': 'clang-format' }) });
  if (checking) check(build(folder));
  else copyFileSync(build(folder), SHIPPED);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
