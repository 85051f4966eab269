// A camera's live view, its settings and its shutter button.
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { CameraView } from '../../../serve/app/messages';
import { followSettings, showFrames } from '../../model/camera';
import { act, messageOf, urlOf } from '../../model/requests';
import { isReady, state, tell } from '../../model/store';
import { Icon } from '../icon';
import { Bar, Button, Message, Name } from '../parts';

const LABELS: Record<string, string> = {
  iso: 'ISO',
  aperture: 'Aperture',
  shutter: 'Shutter',
  'exposure-bias': 'Exposure bias',
  'white-balance': 'White balance',
  format: 'Format',
};

const pictureUrl = (): string | undefined => {
  const picture = state.server?.shot?.picture;
  return picture === undefined ? undefined : urlOf([], { shot: String(picture) });
};

function LiveView(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [problem, setProblem] = useState<string>();
  useEffect(() => showFrames(canvas.current as HTMLCanvasElement, setProblem), []);
  return (
    <>
      <canvas ref={canvas} role="img" aria-label="Live view" hidden={problem !== undefined} />
      {problem !== undefined && (
        <Message icon="warning" title="No live view">
          <p>{problem}</p>
        </Message>
      )}
    </>
  );
}

function Viewfinder({ camera, problem }: { camera?: CameraView; problem?: string }): JSX.Element | null {
  if (problem !== undefined)
    return (
      <Message icon="warning" title="The camera cannot be used">
        <p>{problem}</p>
      </Message>
    );
  if (!camera) return null;
  if (camera.hasLiveView) return <LiveView />;
  return pictureUrl() ? (
    <img src={pictureUrl()} alt="The last shot" />
  ) : (
    <Message icon="camera" title="This camera sends no live view">
      <p>Each shot shows here.</p>
    </Message>
  );
}

function LastShot({ showsPicture }: { showsPicture: boolean }): JSX.Element {
  const { state: stage, names = [], notes = [], error } = state.server?.shot ?? {};
  return (
    <div class="last-shot" role="status">
      {stage === 'running' && <Bar label="Taking a picture" done={0} total={0} />}
      {error && <p class="trouble">{error}</p>}
      {showsPicture && !error && pictureUrl() && <img src={pictureUrl()} alt="The last shot" />}
      {names.map((name) => (
        <Name text={name} />
      ))}
      {notes.map((note) => (
        <small>{note}</small>
      ))}
    </div>
  );
}

function Remote(): JSX.Element {
  const [camera, setCamera] = useState<CameraView>();
  const [problem, setProblem] = useState<string>();
  const settings = useRef<ReturnType<typeof followSettings>>(null);
  useEffect(() => (settings.current = followSettings(setCamera, setProblem)).stop, []);
  const isShooting = state.server?.shot?.state === 'running';
  return (
    <div class="remote">
      <div class="viewfinder">
        <Viewfinder camera={camera} problem={problem} />
      </div>
      <section aria-label="Camera controls">
        <Button
          label="Take a picture"
          icon="shutter"
          look="primary shutter"
          objection={isShooting ? 'The last shot is still on its way.' : undefined}
          onClick={() => void act('shoot').catch((error: unknown) => tell(messageOf(error)))}
        />
        {Object.entries(camera?.settings ?? {}).map(([name, { value, choices, writable }]) => (
          <label key={name} title={writable ? undefined : 'The camera sets this itself in its present mode.'}>
            <span>{LABELS[name]}</span>
            <select
              value={value}
              disabled={!writable}
              onChange={({ currentTarget }) => settings.current?.change(name, currentTarget.value)}
            >
              {(choices.includes(value) ? choices : [value, ...choices]).map((choice) => (
                <option value={choice}>{choice}</option>
              ))}
            </select>
          </label>
        ))}
        <LastShot showsPicture={camera?.hasLiveView === true} />
        <p class="library">
          <Icon name="folder" />
          <Name text={state.server?.library ?? ''} end={16} />
        </p>
      </section>
    </div>
  );
}

export function CameraScreen(): JSX.Element {
  if (isReady() && state.server?.isCamera) return <Remote />;
  return (
    <div class="remote">{isReady() && <Message icon="camera" title="This device takes no pictures from here" />}</div>
  );
}
