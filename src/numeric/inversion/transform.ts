import type { Watcher } from '../evaluation/machine.js';
import type { Setting } from '../methods/setting.js';

/** E[e^{-sX}] of one random variable, whatever kind of transform its sheet gives. */
export interface Transform<T> {
  readonly setting: Setting<T>;
  /** The variable's name, for messages. */
  readonly name: string;
  /** Whether it takes a logarithm or a power that may have branches. */
  readonly branches: boolean;
  at(s: T, watcher?: Watcher<T>): T;
}
