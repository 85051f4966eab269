// What fills a folder: a picture for the pointer, and the same as a list for the keyboard.
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { count } from '../../../helpers/text';
import { isFolder, kindOf } from '../../model/items';
import { go } from '../../model/navigation';
import { keyOf, state, type Position, type Route, type Usage } from '../../model/store';
import { SMALL_FILES, startSpaceSurvey, usagesOnWayTo } from '../../model/surveys';
import { joined, sizeText } from '../format';
import { Icon } from '../icon';
import { Button, Link, Message, Name } from '../parts';
import { treemap } from './treemap';

const MOST_PARTS = 60;
const COLOURS = 8;

const labelOf = ({ name, files }: Usage): string => (name === SMALL_FILES ? count(files, 'smaller file') : name);
const colourOf = (part: Usage, index: number): string =>
  part.name === SMALL_FILES ? 'hue-rest' : `hue-${index % COLOURS}`;

/** A folder opens here, and a file is shown in its folder. */
function targetOf(part: Usage): [Route, Position] {
  const { names } = state.route;
  const own = [...names, part.name];
  return isFolder(part)
    ? [{ names: own, screen: 'space', query: '' }, {}]
    : [{ names, screen: 'files', query: '' }, { focus: keyOf(own) }];
}

function Picture({ parts }: { parts: Usage[] }): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const [[width, height], setSize] = useState<[number, number]>([0, 0]);
  useLayoutEffect(() => {
    const element = ref.current as HTMLElement;
    const observer = new ResizeObserver(() => setSize([element.clientWidth, element.clientHeight]));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const cells =
    width * height > 0
      ? treemap(
          parts.map(({ bytes }) => bytes),
          width,
          height,
        )
      : [];
  return (
    <div ref={ref} class="treemap" aria-hidden="true">
      {cells.map((cell, index) => {
        const part = parts[index] as Usage;
        const style = Object.fromEntries(Object.entries(cell).map(([side, pixels]) => [side, `${pixels as number}px`]));
        return (
          <div
            key={part.name}
            class={colourOf(part, index)}
            style={style}
            title={`${labelOf(part)}: ${sizeText(part.bytes)}`}
            onClick={() => go(...targetOf(part))}
          >
            {cell.width > 76 &&
              cell.height > 48 && [<Name text={labelOf(part)} end={6} />, <small>{sizeText(part.bytes)}</small>]}
          </div>
        );
      })}
    </div>
  );
}

export function SpaceScreen(): JSX.Element {
  const { space, route } = state;
  const list = useRef<HTMLUListElement>(null);
  useLayoutEffect(() => void (document.activeElement === document.body && list.current?.focus()), [keyOf(route.names)]);
  const usage = usagesOnWayTo(route.names)?.at(-1);
  const all = [...(usage?.children.values() ?? [])].filter(({ bytes }) => bytes > 0).sort((a, b) => b.bytes - a.bytes);
  const parts = all.slice(0, MOST_PARTS);
  return (
    <>
      <div class="toolbar">
        <p class="total" role="status">
          <strong>{sizeText(usage?.bytes ?? 0)}</strong> in{' '}
          {joined(count(usage?.files ?? 0, 'file'), !space?.isDone && 'still counting')}
        </p>
        <div class="group order">
          <Button label="Show files" icon="folder" look="quiet" onClick={() => go({ names: route.names })} />
          <Button label="Count again" look="quiet" onClick={startSpaceSurvey} />
        </div>
      </div>
      <div class="content space">
        {parts.length === 0 && (
          <Message icon="space" title={space?.isDone ? 'Nothing here takes any space' : 'Counting'} />
        )}
        <Picture parts={parts} />
        <ul ref={list} aria-label="Largest first" tabIndex={-1}>
          {parts.map((part, index) => {
            const [to, start] = targetOf(part);
            return (
              <li key={part.name}>
                <Link to={to} start={start}>
                  <span class={`swatch ${colourOf(part, index)}`} />
                  <Icon name={kindOf(part)} />
                  <Name text={labelOf(part)} />
                  <span class="cell size">{sizeText(part.bytes)}</span>
                </Link>
              </li>
            );
          })}
        </ul>
      </div>
      <p class="status">
        {joined(
          all.length > MOST_PARTS && `The ${MOST_PARTS} largest of ${all.length} are shown`,
          'Apps and the system use space that a computer cannot see',
        )}
        {space?.problems[0] && <span class="trouble">{space.problems[0]}</span>}
      </p>
    </>
  );
}
