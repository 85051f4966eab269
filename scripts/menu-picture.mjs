// Runs the menu in a real terminal (tmux), and draws its screen as docs/menu.svg.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const [COLUMNS, CELL_WIDTH, CELL_HEIGHT, MARGIN] = [80, 8.4, 18, 14];
const COLOURS = { 31: '#ff7b72', 32: '#7ee787', 33: '#e3b341', 34: '#79c0ff', 36: '#56d4dd' };

const home = mkdtempSync(join(tmpdir(), 'wpd-picture-'));
const tmux = (...args) => execFileSync('tmux', ['-S', join(home, 'socket'), ...args], { encoding: 'utf8' });

async function waitFor(pattern) {
  for (let tries = 0; !pattern.test(tmux('capture-pane', '-p')); tries++) {
    if (tries > 100) throw new Error(`The screen never showed ${pattern}`);
    await sleep(100);
  }
}

/** tmux writes a style where it changes, and it then holds across lines. */
function drawn(screen) {
  let style = {};
  return screen.split('\n').flatMap((line, row) => {
    let column = 0;
    return line.split('\x1b').flatMap((piece, index) => {
      const [, codes = '', text] = index === 0 ? [piece, '', piece] : /^\[([\d;]*)m(.*)/.exec(piece);
      for (const code of codes.split(';').filter(Boolean)) {
        if (code === '0') style = {};
        if (code === '1') style.bold = true;
        if (code === '2') style.colour = '#8b949e';
        if (code === '39' || code in COLOURS) style.colour = COLOURS[code];
      }
      const place = `x="${(MARGIN + (column + text.search(/\S|$/)) * CELL_WIDTH).toFixed(1)}" y="${MARGIN + (row + 0.8) * CELL_HEIGHT}"`;
      const look = `fill="${style.colour ?? '#e6edf3'}"${style.bold ? ' font-weight="bold"' : ''}`;
      column += text.length;
      const safe = text
        .trim()
        .replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)
        .replaceAll(' ', '\u00a0');
      return text.trim() ? `<text ${place} ${look}>${safe}</text>` : [];
    });
  });
}

try {
  const command = `echo '$ wpd -d demo'; env -u NO_COLOR WPD_HOME='${home}' node bin/wpd.js -d demo`;
  tmux('new-session', '-d', '-x', String(COLUMNS), '-y', '40', command);
  await waitFor(/\? Option:/);
  tmux('send-keys', '10', 'Enter');
  await waitFor(/EndSync a[^]*completed[^]*\? Option:/);
  tmux('send-keys', '5');
  await waitFor(/Option: 5\n/);
  const screen = tmux('capture-pane', '-p', '-e').replace(/(\s|\p{Cc}\[[\d;]*m)+$/u, '');
  const [width, height] = [COLUMNS * CELL_WIDTH, screen.split('\n').length * CELL_HEIGHT].map(
    (size) => size + 2 * MARGIN,
  );
  const font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="14"';
  const parts = [`<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>`, ...drawn(screen)];
  writeFileSync(
    'docs/menu.svg',
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ${font}>\n${parts.join('\n')}\n</svg>\n`,
  );
} finally {
  tmux('kill-server');
  rmSync(home, { recursive: true });
}
