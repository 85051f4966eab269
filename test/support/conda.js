// Programs from conda-forge, for the lab suites and .ci/run; `npm start` and `npm test` need none.
// In a shell, `node test/support/conda.js PACKAGE [PROGRAM]` prints the program's path.
const { spawnSync } = require('node:child_process');
const { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } = require('node:fs');
const { homedir } = require('node:os');
const { basename, join } = require('node:path');

const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'wpd-conda');

/** An installation cannot be moved, so a link publishes it once it is whole. Of two at once, the first wins. */
function install(spec, platform, link, variable) {
  console.error(`Installing ${spec} from conda-forge into ${CACHE}...`);
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${link}-`);
  const prefix = join(draft, 'env');
  const args = ['create', '-qy', '-p', prefix, '--override-channels', '-c', 'conda-forge', spec];
  const { status, error, stderr } = spawnSync('micromamba', [...args, ...(platform ? ['--platform', platform] : [])]);
  try {
    const cause = error ? 'micromamba is missing' : stderr;
    if (status !== 0) throw new Error(`Cannot install ${spec}: ${cause}\nOr set ${variable} to the program's path.`);
    symlinkSync(prefix, link);
  } catch (failure) {
    rmSync(draft, { recursive: true, force: true });
    if (failure.code !== 'EEXIST') throw failure;
  }
}

/**
 * The path of a program, installed on first use: `condaProgram('rclone')`, `condaProgram('powershell', 'pwsh')`,
 * `condaProgram('nodejs=22', 'node.exe', 'win-64')`. A variable such as WPD_RCLONE or WPD_NODE_EXE names another copy.
 */
function condaProgram(spec, program = spec.split('=')[0], platform = undefined) {
  const variable = `WPD_${basename(program).toUpperCase().replace(/\W/g, '_')}`;
  if (process.env[variable]) return process.env[variable];
  const link = join(CACHE, `${spec.replace(/[^\w.]/g, '-')}-${platform ?? process.arch}`);
  if (!existsSync(link)) install(spec, platform, link, variable);
  const path = [join(link, 'bin', program), join(link, program)].find(existsSync);
  if (!path) throw new Error(`The package ${spec} has no program ${program}.`);
  return path;
}

module.exports = { condaProgram };

if (require.main === module) console.log(condaProgram(...process.argv.slice(2)));
