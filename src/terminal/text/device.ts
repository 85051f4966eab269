import { isVirtual } from '../../drivers/choose';
import type { DeviceInfo } from '../../protocol/driver';
import { print } from '../output';
import { reword } from '../reword';

export function deviceLabel(key: number | string, device: DeviceInfo): string {
  return `[${key}] ${device.name}${isVirtual(device) ? ' (virtual)' : ''}`;
}

export function printDevice(key: number | string, device: DeviceInfo): void {
  print(deviceLabel(key, device), 'bold');
  print(`    Manufacturer: ${device.manufacturer}`);
  print(`    Description:  ${device.description}`);
  if (device.problem) print(`    Problem:      ${reword(device.problem)}`, 'yellow');
}
