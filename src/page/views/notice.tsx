// The one notice for a device that is not there. Everything goes on by itself when it is.
import type { JSX } from 'preact';
import { state } from '../model/store';
import { hasWork } from '../transfers/queue';
import type { IconName } from './icon';
import { Button, Message } from './parts';
import { chooseDevice } from './sidebar';

function wording(): [IconName, title: string, text: string] {
  const { status, device, message = '', choices = [] } = state.server ?? {};
  const carriesOn = hasWork() ? 'The transfers will then go on by themselves.' : 'This page will then go on by itself.';
  if (state.isServerGone)
    return ['warning', 'wpd has stopped', 'Start it again, and use the new address that it prints.'];
  if (status === 'locked')
    return [
      'lock',
      `Unlock ${device?.name ?? 'the device'}`,
      `Choose File transfer, or Trust, if it asks. ${carriesOn}`,
    ];
  if (status === 'problem') return ['warning', `${device?.name ?? 'The device'} cannot be used`, message];
  if (device) return ['phone', `${device.name} is unplugged`, `Plug it in again and unlock it. ${carriesOn}`];
  if (choices.some(({ isDemo }) => !isDemo)) return ['phone', 'Choose a device', 'Or plug in another.'];
  return [
    'phone',
    'Plug in a phone or camera',
    'Use a data cable, unlock the device, and choose File transfer if it asks.',
  ];
}

export function Notice(): JSX.Element {
  const [icon, title, text] = wording();
  const { device, choices = [] } = state.isServerGone ? {} : (state.server ?? {});
  const others = choices.filter(({ id, isDemo }) => id !== device?.id && !(isDemo && device));
  return (
    <div class="notice" role="alert">
      <Message icon={icon} title={title}>
        <p>{text}</p>
        <div class="choices">
          {others.map(({ id, name, isDemo }) => (
            <Button
              label={isDemo ? 'Try the demo phone' : name}
              icon={isDemo ? undefined : 'phone'}
              look={isDemo ? 'quiet' : ''}
              onClick={() => chooseDevice(id)}
            />
          ))}
        </div>
      </Message>
    </div>
  );
}
