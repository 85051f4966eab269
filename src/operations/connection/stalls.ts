import type { Channel } from '../../protocol/driver';

const PATIENCE_MS = 5000;

/** A phone can stall for minutes and then recover. This says so once for each stall, of 5 to 10 seconds or more. */
export function noticingStalls(channel: Channel, onWaiting: () => void): Channel {
  let pending = 0;
  let quietChecks = 0;
  const timer = setInterval(() => {
    if (pending > 0 && ++quietChecks === 2) onWaiting();
  }, PATIENCE_MS).unref();
  const settle = (): void => {
    pending--;
    quietChecks = 0;
  };
  return {
    send: (command, parameters, options) => {
      const answer = channel.send(command, parameters, options);
      pending++;
      answer.then(settle, settle);
      return answer;
    },
    sendRaw: channel.sendRaw?.bind(channel),
    subscribe: (listener, options) => channel.subscribe(listener, options),
    close: () => {
      clearInterval(timer);
      return channel.close();
    },
  };
}
