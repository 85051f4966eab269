// The device menu's options that ask what a device can do.
import type { CategoryInfo } from '../operations/connection/device-capabilities';
import { Form } from '../protocol/enums';
import { unlessRefused } from '../protocol/errors';
import { formatValue } from '../protocol/value-printing';
import { asList, asNumber, asValues, plain, type Value, type Values } from '../protocol/values';
import { print, printIndented } from '../terminal/output';
import { printBroadcast } from '../terminal/text/service';
import type { MenuState } from './state';

export async function listCategories(menu: MenuState, detailsOf: (category: CategoryInfo) => string[]): Promise<void> {
  const categories = await menu.device.categories(menu.options);
  print(`${categories.length} Functional Categories Found on the device`);
  for (const category of categories) {
    print(category.category);
    for (const line of detailsOf(category)) printIndented(1, line);
  }
}

/** A profile gives a plain value, or attributes that describe the values allowed. */
function expectedValues(value: Value | undefined): string {
  const allowed = asValues(value);
  if (!allowed) return formatValue(plain(value) ?? '<Not Found>');
  if (asNumber(allowed.WPD_PROPERTY_ATTRIBUTE_FORM) !== Form.range)
    return formatValue(allowed.WPD_PROPERTY_ATTRIBUTE_ENUMERATION_ELEMENTS ?? allowed);
  const [least, most, step] = (['MIN', 'MAX', 'STEP'] as const).map((end) =>
    asNumber(allowed[`WPD_PROPERTY_ATTRIBUTE_RANGE_${end}`]),
  );
  return `${least} to ${most}, in steps of ${step}`;
}

function printProfile(profile: Values, index: number): void {
  print(`Profile ${index}`, 'bold');
  printIndented(1, `Total bitrate: ${expectedValues(profile.WPD_MEDIA_TOTAL_BITRATE ?? profile.WPD_AUDIO_BITRATE)}`);
  printIndented(1, `Channel count: ${expectedValues(profile.WPD_AUDIO_CHANNEL_COUNT)}`);
  printIndented(1, `Audio format code: ${expectedValues(profile.WPD_AUDIO_FORMAT_CODE)}`);
  printIndented(1, `Object format: ${expectedValues(profile.WPD_OBJECT_FORMAT)}`);
}

export async function listRenderingCapabilities({ device, options }: MenuState): Promise<void> {
  const category = 'WPD_FUNCTIONAL_CATEGORY_RENDERING_INFORMATION';
  const [objectId] =
    (await unlessRefused(device.send('WPD_COMMAND_CAPABILITIES_GET_FUNCTIONAL_OBJECTS', { category }, options)))
      ?.objectIds ?? [];
  if (objectId === undefined) return print('Rendering information is not supported by this device.');
  const values = await device.getProperties(`id:${objectId}`, {
    ...options,
    keys: ['WPD_RENDERING_INFORMATION_PROFILES'],
  });
  const profiles = asList(values.WPD_RENDERING_INFORMATION_PROFILES) ?? [];
  print(`${profiles.length} Rendering Profiles Found on the device`);
  profiles.forEach((profile, index) => printProfile(asValues(profile) ?? {}, index));
}

export async function listEvents({ device, options }: MenuState): Promise<void> {
  const events = await device.events(options);
  print(`${events.length} Supported Events Found on the device`);
  for (const { event, broadcast } of events) {
    print(event);
    printBroadcast(broadcast);
  }
}

export async function listHintLocations({ device, options }: MenuState): Promise<void> {
  const command = 'WPD_COMMAND_DEVICE_HINTS_GET_CONTENT_LOCATION';
  if (!(await device.supports(command, options))) return print('Hint locations are not supported by this device.');
  for (const contentType of ['WPD_CONTENT_TYPE_IMAGE', 'WPD_CONTENT_TYPE_VIDEO'] as const) {
    const { objectIds } = await device.send(command, { contentType }, options);
    print(`${objectIds.length} Hint Locations Found for ${contentType}`);
    for (const id of objectIds) printIndented(1, `${id}  ${(await device.stat(`id:${id}`, options)).path}`);
  }
}
