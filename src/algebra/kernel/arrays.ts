/** `array` if it has this length, else a longer copy. */
export function withRoom(array: Int32Array, length: number): Int32Array {
  if (length <= array.length) return array;
  const longer = new Int32Array(2 * length);
  longer.set(array);
  return longer;
}

export const NO_ITEM = -1;

/** Numbered items filed under small whole keys, as linked lists. Emptying it keeps its memory. */
export class Buckets {
  /** The first `count` are the keys in use. */
  keys: Int32Array = new Int32Array(16);
  count = 0;
  /** Items are stored plus one, so that new memory is empty. */
  private heads: Int32Array = new Int32Array(16);
  private next: Int32Array = new Int32Array(16);

  clear(): void {
    while (this.count > 0) this.heads[this.keys[--this.count] as number] = 0;
  }

  add(key: number, item: number): void {
    if (key >= this.heads.length) this.heads = withRoom(this.heads, key + 1);
    if (item >= this.next.length) this.next = withRoom(this.next, item + 1);
    const head = this.heads[key] as number;
    if (head === 0) {
      this.keys = withRoom(this.keys, this.count + 1);
      this.keys[this.count++] = key;
    }
    this.next[item] = head;
    this.heads[key] = item + 1;
  }

  first(key: number): number {
    return (this.heads[key] as number) - 1;
  }

  after(item: number): number {
    return (this.next[item] as number) - 1;
  }
}
