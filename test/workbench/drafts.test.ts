import { expect, test } from 'vitest';
import { type Draft, draftOf, Drafts } from '../../src/workbench/drafts.js';

function storage(room = Infinity) {
  const items = new Map<string, string>();
  return {
    get length() {
      return items.size;
    },
    key: (at: number) => [...items.keys()][at] ?? null,
    getItem: (key: string) => items.get(key) ?? null,
    removeItem: (key: string) => void items.delete(key),
    setItem(key: string, value: string) {
      if (value.length > room) throw new Error('the quota is exceeded');
      items.set(key, value);
    },
  };
}

const tab = (shared: ReturnType<typeof storage>, own = storage()) =>
  new Drafts(
    () => shared,
    () => own,
    '',
  );
const opened = () => draftOf([{ name: 'a.stj', text: 'as opened' }]);
const typed = (draft: Draft, text: string): Draft => ({ ...draft, project: [{ name: 'a.stj', text }] });
const texts = (drafts: Drafts) =>
  drafts
    .list()
    .map(({ project }) => project[0].text)
    .sort();

test('a draft is listed for as long as it differs from what was opened', () => {
  const [drafts, draft] = [tab(storage()), opened()];
  drafts.keep(typed(draft, 'changed'));
  expect(texts(drafts)).toEqual(['changed']);
  drafts.keep(draft);
  expect(texts(drafts)).toEqual([]);
  expect(drafts.current()).toEqual(draft);
});

test.each([
  ['changes it too', 'second', ['first again', 'second']],
  ['undoes it', 'as opened', ['first again']],
])("one tab's text survives when another tab %s", (_, text, expected) => {
  const shared = storage();
  const [first, second] = [tab(shared), tab(shared)];
  const { draft } = first.keep(typed(opened(), 'first'));
  second.resume(draft);
  first.keep(typed(draft, 'first again'));
  second.keep(typed(draft, text));
  expect(texts(first)).toEqual(expected);
});

test('a full store is reported', () => {
  const drafts = tab(storage(300));
  expect(drafts.keep(typed(opened(), 'short')).safe).toBe(true);
  expect(drafts.keep(typed(opened(), 'long'.repeat(100))).safe).toBe(false);
});

test('what is stored but is no draft is passed over', () => {
  const shared = storage();
  shared.setItem('stieltjes.v1.draft.x', '{');
  shared.setItem('stieltjes.v1.draft.y', '{"id":"y"}');
  expect(tab(shared).list()).toEqual([]);
});
