import { WpdError } from './errors';

/** One client's open enumerations, streams or methods, by the context string that commands name them with. */
export class Contexts<State> {
  readonly #open: Map<string, State> = new Map();
  readonly #prefix: string;
  #count = 0;

  constructor(prefix: string) {
    this.#prefix = prefix;
  }

  add(state: State): string {
    const context = `${this.#prefix}-${++this.#count}`;
    this.#open.set(context, state);
    return context;
  }

  get(context: string): State {
    const state = this.#open.get(context);
    if (state === undefined) throw new WpdError('invalid', `The context "${context}" is not open`);
    return state;
  }

  /** Gets and forgets. */
  take(context: string): State {
    const state = this.get(context);
    this.#open.delete(context);
    return state;
  }

  takeAll(): State[] {
    const states = [...this.#open.values()];
    this.#open.clear();
    return states;
  }
}
