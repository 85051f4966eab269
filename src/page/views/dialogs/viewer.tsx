import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { download } from '../../model/commands';
import { isFolder, kindOf, shownItems } from '../../model/items';
import { closeViewer, showInViewer } from '../../model/navigation';
import { messageOf, request, urlOf } from '../../model/requests';
import { isReady, state, type Item } from '../../model/store';
import { isShownByBrowsers, thumbnailOf, versionOf } from '../../model/thumbnails';
import { dateText, joined, sizeText } from '../format';
import { Notice } from '../notice';
import { Bar, Button, Message, Modal, Name } from '../parts';

/** A picture that is only stepped past is never asked for. */
const SETTLE_MS = 150;
const TEXT_BYTES: number = 256 << 10;

function Unshowable({ item, reason }: { item: Item; reason?: string }): JSX.Element {
  return (
    <Message icon={kindOf(item)} title={reason ?? 'This browser cannot show it'}>
      <p>Download it, and open it in another program.</p>
    </Message>
  );
}

/** Leaving aborts the request, which frees the device at once. */
function useFile(url: string, headers: HeadersInit = {}): { data?: Blob; error?: string } {
  const [result, setResult] = useState<{ data?: Blob; error?: string }>({});
  useEffect(() => {
    const stop = new AbortController();
    const load = async (): Promise<void> =>
      setResult({ data: await (await request(url, { headers, signal: stop.signal })).blob() });
    const timer = setTimeout(
      () => void load().catch((error: unknown) => setResult({ error: messageOf(error) })),
      SETTLE_MS,
    );
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [url]);
  return result;
}

function Picture({ item }: { item: Item }): JSX.Element {
  const { data, error } = useFile(
    urlOf(item.names, isShownByBrowsers(item) ? {} : { thumbnail: 'large', v: versionOf(item) }),
  );
  const [url, setUrl] = useState<string>();
  const [isBroken, setBroken] = useState(false);
  useEffect(() => {
    const made = data && URL.createObjectURL(data);
    setUrl(made);
    return () => made && URL.revokeObjectURL(made);
  }, [data]);
  if (error || isBroken || data?.size === 0) return <Unshowable item={item} reason={error} />;
  if (url) return <img key="whole" src={url} alt={item.name} onError={() => setBroken(true)} />;
  const thumbnail = thumbnailOf(item);
  return (
    <>
      {thumbnail && <img class="stand-in" src={thumbnail} alt="" />}
      <Bar label="Loading" done={0} total={0} />
    </>
  );
}

function Text({ item }: { item: Item }): JSX.Element {
  const isLong = (item.size ?? 0) > TEXT_BYTES;
  const { data, error } = useFile(urlOf(item.names), isLong ? { Range: `bytes=0-${TEXT_BYTES - 1}` } : {});
  const [text, setText] = useState('');
  useEffect(() => void data?.slice(0, TEXT_BYTES).text().then(setText), [data]);
  return error ? (
    <Unshowable item={item} reason={error} />
  ) : (
    <pre tabIndex={0}>{text + (isLong && text ? '\n…' : '')}</pre>
  );
}

/** The browser reads these itself: a player to seek, and an SVG so that it stays in the server's sandbox. */
function Direct({ item }: { item: Item }): JSX.Element {
  const [isBroken, setBroken] = useState(false);
  const player = useRef<HTMLVideoElement>(null);
  useEffect(() => {
    const element = player.current;
    // A player that is only removed goes on downloading.
    return () => {
      element?.removeAttribute('src');
      element?.load();
    };
  }, []);
  const shared = { src: urlOf(item.names), onError: () => setBroken(true) };
  if (isBroken) return <Unshowable item={item} />;
  if (kindOf(item) === 'image') return <img {...shared} alt={item.name} />;
  return (
    <video
      {...shared}
      ref={player}
      class={kindOf(item)}
      aria-label={item.name}
      poster={thumbnailOf(item)}
      controls
      preload="metadata"
    />
  );
}

function Stage({ item }: { item: Item }): JSX.Element {
  const kind = kindOf(item);
  if (kind === 'video' || kind === 'audio' || item.type.includes('svg')) return <Direct item={item} />;
  if (kind === 'image') return <Picture item={item} />;
  return kind === 'text' ? (
    <Text item={item} />
  ) : (
    <Unshowable item={item} reason="There is no preview for this kind of file" />
  );
}

export function Viewer(): JSX.Element | null {
  const files = shownItems().filter((each) => !isFolder(each));
  const index = files.findIndex(({ key }) => key === state.route.open);
  const item = files[index];
  const isGone =
    !item && state.folder !== undefined && (state.route.screen === 'files' || state.search?.isDone === true);
  useEffect(() => void (isGone && closeViewer()), [isGone]);
  if (!item) return null;
  const step = (by: number): void => void (files[index + by] && showInViewer(files[index + by]?.key ?? ''));
  const onKeyDown = (event: KeyboardEvent): void => {
    const player = document.querySelector('video');
    // A focused player has keys of its own.
    if (event.target === player || event.altKey) return;
    if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') step(event.key === 'ArrowLeft' ? -1 : 1);
    else if (event.key !== ' ' || (event.target instanceof HTMLButtonElement && !player)) return;
    else if (!player) closeViewer();
    else if (player.paused) player.play().catch(() => undefined);
    else player.pause();
    event.preventDefault();
  };
  return (
    <Modal label={item.name} class="viewer" onClose={closeViewer} onKeyDown={onKeyDown}>
      <div class="bar">
        <div class="title">
          <Name text={item.name} />
          <small>{joined(`${index + 1} of ${files.length}`, sizeText(item.size), dateText(item.modified))}</small>
        </div>
        <div class="group">
          <Button
            label="Previous"
            icon="previous"
            look="quiet bare"
            objection={index > 0 ? undefined : 'This is the first.'}
            onClick={() => step(-1)}
          />
          <Button
            label="Next"
            icon="next"
            look="quiet bare"
            objection={files[index + 1] ? undefined : 'This is the last.'}
            onClick={() => step(1)}
          />
          <Button label="Download" icon="download" look="quiet" onClick={() => download([item])} />
          <Button label="Close" icon="close" look="quiet bare" onClick={closeViewer} />
        </div>
      </div>
      <div class="stage" tabIndex={-1} autofocus>
        {isReady() ? <Stage key={item.key + versionOf(item)} item={item} /> : state.server && <Notice />}
      </div>
    </Modal>
  );
}
