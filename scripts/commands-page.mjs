// Writes docs/commands.md from the program's own help. With --check, it fails if the page is out of date.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const PAGE = 'docs/commands.md';
const MARK = '<!-- The rest of this page is written by `npm run docs`, from the help. -->';

const help = (...args) => execFileSync(process.execPath, ['bin/wpd.js', ...args, '--help'], { encoding: 'utf8' });

function section(title, text) {
  const [, examples, rest] = /^Examples:\n(.*?)\n\n(.*?)(\nGlobal Options:.*)?$/s.exec(text);
  return `## ${title}\n\n\`\`\`sh\n${examples.replace(/^ {2}/gm, '')}\n\`\`\`\n\n\`\`\`text\n${rest.trim()}\n\`\`\`\n`;
}

const overview = help();
const names = overview.split('Options:')[1].match(/(?<=^ {2})[a-z]+/gm);
const sections = names.filter((name) => name !== 'help').map((name) => section(`wpd ${name}`, help(name)));
const current = readFileSync(PAGE, 'utf8');
const page = [`${current.split(MARK)[0]}${MARK}\n`, section('wpd', overview), ...sections].join('\n');

if (!process.argv.includes('--check')) {
  writeFileSync(PAGE, page);
} else if (page !== current) {
  console.error(`${PAGE} is out of date. Run: npm run docs`);
  process.exit(1);
}
