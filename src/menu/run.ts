// The loop that both menus share.
import type { OpenOptions } from '../api/open-device';
import { fold } from '../helpers/text';
import type { DeviceInfo } from '../protocol/driver';
import { hasKind, throwIfAborted, WpdError } from '../protocol/errors';
import type { Interrupts } from '../terminal/interrupts';
import { note, print } from '../terminal/output';
import type { Choice } from '../terminal/pick-prompt';
import { screenColumns } from '../terminal/width';
import { END_OF_INPUT } from './asker';
import { chooseDevice, DEVICE_MENU } from './device-menu';
import { SERVICES_MENU } from './services-menu';
import { MenuState, type MenuOption } from './state';

const EXIT = '99';
const COLUMN_WIDTH = 38;

const MENUS = {
  services: { title: 'Services menu', options: SERVICES_MENU, other: { value: 'd', label: 'Go to the device menu' } },
  device: { title: 'Device menu', options: DEVICE_MENU, other: { value: 's', label: 'Go to the services menu' } },
} as const;

type MenuName = keyof typeof MENUS;

function choicesOf(name: MenuName): Choice[] {
  const { options, other } = MENUS[name];
  const all = [
    ...options.map(({ key, label }) => ({ value: String(key), label })),
    other,
    { value: '?', label: 'Show this menu' },
    { value: EXIT, label: 'Exit' },
  ];
  return all.map(({ value, label }) => ({ value, label: `${value.padStart(2)}  ${label}` }));
}

function showMenu(menu: MenuState, name: MenuName): void {
  const labels = choicesOf(name).map(({ label }) => label);
  const rows = screenColumns() > 2 * COLUMN_WIDTH ? Math.ceil(labels.length / 2) : labels.length;
  note();
  note(`${MENUS[name].title}: ${menu.device.info.name}`, 'bold');
  labels
    .slice(0, rows)
    .forEach((label, row) => note(`${label.padEnd(COLUMN_WIDTH)}${labels[row + rows] ?? ''}`.trimEnd()));
}

/** Gives the menu that could be opened. */
async function enter(menu: MenuState, wanted: MenuName): Promise<MenuName> {
  const { info } = menu.device;
  const lacksService = wanted === 'services' && (await menu.contactsServicesOf(info)).length === 0;
  if (lacksService) print(`${info.name} has no Contacts service, so this is the device menu.`);
  showMenu(menu, lacksService ? 'device' : wanted);
  return lacksService ? 'device' : wanted;
}

/** On a terminal, Ctrl-C ends only this step. */
async function runStep(menu: MenuState, interrupts: Interrupts, run: MenuOption['run']): Promise<void> {
  try {
    if (!menu.asker.interactive) return await run(menu);
    await interrupts.step(async (signal) => {
      menu.signal = signal;
      await run(menu);
    });
  } catch (error) {
    throwIfAborted(interrupts.signal);
    if (menu.asker.interactive && (hasKind(error, 'cancelled') || error === END_OF_INPUT)) note('Cancelled.', 'yellow');
    else menu.fail(error);
  } finally {
    menu.signal = interrupts.signal;
  }
}

async function loop(menu: MenuState, first: MenuName, interrupts: Interrupts): Promise<void> {
  let name = await enter(menu, first);
  for (;;) {
    const suggest = (typed: string): Choice[] =>
      choicesOf(name).filter(
        ({ value, label }) => value.startsWith(typed.trim()) || (typed.length > 1 && fold(label).includes(fold(typed))),
      );
    if (menu.asker.interactive) note();
    const answer = (await menu.asker.ask('Option', menu.signal, suggest, { quiet: true })).trim().toLowerCase();
    // A script that was written for an abler device goes on. No object or file is named like an option.
    const isAnswer = menu.unasked > 0 && !/^(\d+|[dsq?])$/.test(answer);
    menu.unasked = isAnswer ? menu.unasked - 1 : 0;
    if (isAnswer) continue;
    if (answer === EXIT || answer === 'q') return;
    await runStep(menu, interrupts, async () => {
      const option = /^\d+$/.test(answer) ? MENUS[name].options.find(({ key }) => key === Number(answer)) : undefined;
      if (option) return option.run(menu);
      if (answer === 'd' || answer === 's') name = await enter(menu, answer === 'd' ? 'device' : 'services');
      else if (answer === '?' || (answer === '' && menu.asker.interactive)) showMenu(menu, name);
      else if (answer !== '')
        throw new WpdError('usage', `There is no option "${answer}"`, { advice: '? shows the menu.' });
    });
  }
}

/** Gives false if input was piped and a step failed. */
export async function runMenus(
  first: MenuName,
  chosen: DeviceInfo | undefined,
  openOptions: OpenOptions,
  interrupts: Interrupts,
): Promise<boolean> {
  const menu = new MenuState(openOptions, interrupts.signal);
  try {
    await (chosen ? menu.open(chosen) : chooseDevice(menu));
    await loop(menu, first, interrupts);
  } catch (error) {
    if (error !== END_OF_INPUT) throw error;
  } finally {
    menu.asker.close();
    await menu.close();
  }
  return menu.asker.interactive || !menu.hasFailed;
}
