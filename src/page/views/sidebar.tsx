import type { JSX } from 'preact';
import type { DeviceStatus } from '../../serve/app/messages';
import { act, messageOf } from '../model/requests';
import { isReady, state, tell, update } from '../model/store';
import { sizeText } from './format';
import { Icon } from './icon';
import { dropHandlers, isDropTarget } from './list/drag';
import { Bar, Button, Link, Name } from './parts';

export function chooseDevice(id: string): void {
  act('choose', { id }).catch((error: unknown) => tell(messageOf(error)));
}

function DeviceName(): JSX.Element {
  const { device, choices = [], isCamera } = state.server ?? {};
  const others = choices.filter(({ id, isDemo }) => id !== device?.id && !isDemo);
  return (
    <div class="device">
      <Icon name={isCamera ? 'camera' : 'phone'} />
      {device && others.length > 0 ? (
        <select
          aria-label="Device"
          value={device.id}
          onChange={({ currentTarget }) => chooseDevice(currentTarget.value)}
        >
          {[device, ...others].map(({ id, name }) => (
            <option value={id}>{name}</option>
          ))}
        </select>
      ) : (
        <Name text={device?.name ?? 'wpd'} />
      )}
    </div>
  );
}

function Storage({ name, free, capacity, path }: DeviceStatus['storages'][number]): JSX.Element {
  const { names, screen } = state.route;
  const to = path ?? [];
  return (
    <li class={path && isDropTarget(path) && names.length > 1 ? 'target' : ''} {...dropHandlers(to)}>
      <Link to={{ names: to }} isCurrent={screen === 'files' && (!path || names[0] === name)}>
        <Icon name="storage" />
        <span class="about">
          <Name text={name} />
          {free !== null && capacity !== null && (
            <>
              <Bar label={`Used space of ${name}`} done={capacity - free} total={capacity} />
              <small>
                {sizeText(free)} free of {sizeText(capacity)}
              </small>
            </>
          )}
        </span>
      </Link>
    </li>
  );
}

export function Sidebar(): JSX.Element {
  const { server, route } = state;
  const hasFiles = !server?.isCamera || server.storages.length > 0;
  return (
    <nav class="sidebar" aria-label="Device">
      <DeviceName />
      {isReady() && (
        <ul>
          {server?.storages.map((storage) => (
            <Storage {...storage} />
          ))}
          {server?.isCamera && (
            <li class="job">
              <Link to={{ names: route.names, screen: 'camera' }} isCurrent={route.screen === 'camera'}>
                <Icon name="shutter" />
                Take pictures
              </Link>
            </li>
          )}
          {hasFiles && server?.library !== undefined && (
            <li class="job">
              <Link to={{ names: route.names, screen: 'import' }} isCurrent={route.screen === 'import'}>
                <Icon name="camera" />
                Import photos
              </Link>
            </li>
          )}
          {hasFiles && (
            <li class="job">
              <Link
                to={{ names: server?.storages.length === 1 ? (server.storages[0]?.path ?? []) : [], screen: 'space' }}
                isCurrent={route.screen === 'space'}
              >
                <Icon name="space" />
                What fills it
              </Link>
            </li>
          )}
        </ul>
      )}
      {server?.readOnly && <p class="badge">Read-only</p>}
      <Button label="Keyboard" icon="keys" look="quiet keys" onClick={() => update({ dialog: { kind: 'keys' } })} />
    </nav>
  );
}
