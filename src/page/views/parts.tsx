// Small pieces that many views use.
import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { go, hrefOf } from '../model/navigation';
import type { Names, Position, Route } from '../model/store';
import { Icon, type IconName } from './icon';

const END_CHARACTERS = 9;
const letters: Intl.Segmenter | undefined = Intl.Segmenter && new Intl.Segmenter();

/** Where it does not fit, it is cut in the middle: the names of photos differ at their ends. */
export function Name({ text, end = END_CHARACTERS }: { text: string; end?: number }): JSX.Element {
  const parts = letters && /[^ -~]/.test(text) ? [...letters.segment(text)].map(({ segment }) => segment) : [...text];
  const cut = Math.max(0, parts.length - end);
  return (
    <span class="name" title={text} dir="auto">
      <span aria-hidden="true">{parts.slice(0, cut).join('')}</span>
      <span aria-hidden="true">{parts.slice(cut).join('')}</span>
    </span>
  );
}

interface ButtonProps {
  label: string;
  icon?: IconName;
  /** `bare` shows only the icon, and `compact` does so in a narrow window. */
  look?: string;
  /** Why it cannot be used now. It stays clickable, so that it can say so. */
  objection?: string;
  isPressed?: boolean;
  onClick: (event: MouseEvent) => void;
}

export function Button({ label, icon, look = '', objection, isPressed, onClick }: ButtonProps): JSX.Element {
  const isBare = look.includes('bare');
  return (
    <button
      type="button"
      class={look}
      aria-label={icon && label}
      aria-disabled={objection !== undefined || undefined}
      aria-pressed={isPressed}
      title={objection ?? (isBare || look.includes('compact') ? label : undefined)}
      onClick={onClick}
    >
      {icon && <Icon name={icon} />}
      {!isBare && <span>{label}</span>}
    </button>
  );
}

interface LinkProps {
  to: Partial<Route> & { names: Names };
  start?: Position;
  class?: string;
  isCurrent?: boolean;
  children: ComponentChildren;
}

export function Link({ to, start, isCurrent, children, ...rest }: LinkProps): JSX.Element {
  const onClick = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(to, start);
  };
  return (
    <a {...rest} href={hrefOf(to)} aria-current={isCurrent ? 'page' : undefined} draggable={false} onClick={onClick}>
      {children}
    </a>
  );
}

/** Without a total it only shows that something is going on. */
export function Bar({ label, done, total }: { label: string; done: number; total: number }): JSX.Element {
  return total > 0 ? (
    <progress key="known" aria-label={label} value={done} max={total} />
  ) : (
    <progress key="unknown" aria-label={label} />
  );
}

export function Message({
  icon,
  title,
  children,
}: {
  icon: IconName;
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="message">
      <Icon name={icon} />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

interface ModalProps {
  label: string;
  class?: string;
  onClose: () => void;
  onKeyDown?(event: KeyboardEvent): void;
  children: ComponentChildren;
}

export function Modal({ label, onClose, children, ...rest }: ModalProps): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [element, before] = [dialog.current, document.activeElement as HTMLElement | null];
    element?.showModal();
    return () => {
      element?.close();
      // The button that opened it may be gone by now.
      queueMicrotask(() =>
        (before?.isConnected && before !== document.body ? before : document.getElementById('files'))?.focus(),
      );
    };
  }, []);
  const onCancel = (event: Event): void => {
    event.preventDefault();
    onClose();
  };
  return (
    <dialog {...rest} ref={dialog} aria-label={label} onCancel={onCancel}>
      {children}
    </dialog>
  );
}

/** True once this long has passed since `key` last changed. */
export function useDelay(milliseconds: number, key: unknown): boolean {
  const [passed, setPassed] = useState<{ key: unknown }>();
  useEffect(() => {
    const timer = setTimeout(() => setPassed({ key }), milliseconds);
    return () => clearTimeout(timer);
  }, [key]);
  return passed !== undefined && passed.key === key;
}
