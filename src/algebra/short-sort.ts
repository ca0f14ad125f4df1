const LONGEST = 16;

/** Sorts in place. `sort` allocates a workspace, which is most of its cost for the many lists of a few items. */
export function shortSort<T>(items: T[], order: (a: T, b: T) => number): T[] {
  if (items.length > LONGEST) return items.sort(order);
  for (let i = 1; i < items.length; i++) {
    const item = items[i] as T;
    let at = i;
    for (; at > 0 && order(item, items[at - 1] as T) < 0; at--) items[at] = items[at - 1] as T;
    items[at] = item;
  }
  return items;
}
