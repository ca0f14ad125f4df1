/** The innermost binding of one name. `stamp` is 0 while there is none, and larger for each later one. */
export interface Slot<V> {
  value: V | undefined;
  stamp: number;
}

/**
 * Dynamic bindings. They nest, so the largest stamp among the slots that a term reads tells all their values
 * apart: a term is worked out again only when that stamp changes.
 */
export class Scope<V> {
  private readonly slots = new Map<string, Slot<V>>();
  private clock = 0;

  /** Every later binding has a larger stamp. */
  get now(): number {
    return this.clock;
  }

  slot(key: string): Slot<V> {
    let slot = this.slots.get(key);
    if (!slot) this.slots.set(key, (slot = { value: undefined, stamp: 0 }));
    return slot;
  }

  /** Binds a name for good. No other binding may be in force. */
  assign(key: string, value: V): void {
    Object.assign(this.slot(key), { value, stamp: ++this.clock });
  }

  /** Runs `task` with the slots from number `first` on bound to the values. */
  bind<R>(slots: readonly Slot<V>[], values: readonly (V | undefined)[], task: () => R, first = 0): R {
    const slot = slots[first];
    if (!slot) return task();
    const { value, stamp } = slot;
    if (value === values[first]) return this.bind(slots, values, task, first + 1);
    slot.value = values[first];
    slot.stamp = ++this.clock;
    try {
      return first + 1 === slots.length ? task() : this.bind(slots, values, task, first + 1);
    } finally {
      slot.value = value;
      slot.stamp = stamp;
    }
  }

  /** Marks a change of something that is kept outside the slot, for the length of `task`. */
  touch<R>(slot: Slot<V>, task: () => R): R {
    const { stamp } = slot;
    slot.stamp = ++this.clock;
    try {
      return task();
    } finally {
      slot.stamp = stamp;
    }
  }
}

export function latestStamp<V>(slots: readonly Slot<V>[]): number {
  let latest = 0;
  for (const { stamp } of slots) if (stamp > latest) latest = stamp;
  return latest;
}
