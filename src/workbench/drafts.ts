/** Keeps text that is not saved: across a reload, a closed tab, and the opening of something else. */
import { isProject, isRecord, type OnDisk, type Project, type TextFile } from './project.js';

export interface Draft {
  readonly id: string;
  readonly project: Project;
  /** The fingerprint of each file as it was opened or last saved. */
  readonly saved: readonly string[];
  /** Those of the files last downloaded. A page never learns whether that was completed, so the draft stays. */
  readonly downloaded?: readonly string[];
  readonly disk: OnDisk | null;
  /** When it last changed, in milliseconds since 1970. */
  readonly time: number;
}

type Store = Pick<Storage, 'getItem' | 'setItem' | 'removeItem' | 'key' | 'length'>;

const PREFIX = 'stieltjes.v1.draft.';
const CURRENT = 'stieltjes.v1.current.';

/** Two polynomial hashes, so that a draft need not hold a second copy of a long manuscript. */
export function fingerprint({ name, text }: TextFile): string {
  let [first, second] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    first = (first * 65_599 + text.charCodeAt(at)) % 4_294_967_291;
    second = (second * 92_821 + text.charCodeAt(at)) % 4_294_967_279;
  }
  return [name, text.length, first, second].join(' ');
}

function newId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

export function draftOf(project: Project, disk: OnDisk | null = null): Draft {
  return { id: newId(), project, saved: project.map(fingerprint), disk, time: Date.now() };
}

export function unsavedFiles({ project, saved }: Draft): TextFile[] {
  return project.filter((file) => !saved.includes(fingerprint(file)));
}

function isDraft(value: unknown): value is Draft {
  return (
    isRecord(value) && typeof value.id === 'string' && isProject(value.project) && Array.isArray(value.saved)
  );
}

function parse(json: string | null): Draft | undefined {
  const value: unknown = JSON.parse(json ?? 'null');
  return isDraft(value) ? value : undefined;
}

/** Storage may be forbidden or full, and may hold anything. */
function attempt<T>(task: () => T): T | undefined {
  try {
    return task();
  } catch {
    return undefined;
  }
}

export class Drafts {
  /** What this tab last knew to be stored under each id. Anything else there is another tab's work. */
  private readonly known = new Map<string, string>();

  /** `shared` is seen by every tab, and `own` by this one. `served` is the path of the file being served, if any. */
  constructor(
    private readonly shared: () => Store,
    private readonly own: () => Store,
    private readonly served: string,
  ) {}

  /** Those with unsaved text, the latest first. */
  list(): Draft[] {
    const keys = attempt(() =>
      Array.from({ length: this.shared().length }, (_, at) => this.shared().key(at) ?? ''),
    );
    return (keys ?? [])
      .filter((key) => key.startsWith(PREFIX))
      .flatMap((key) => attempt(() => parse(this.shared().getItem(key))) ?? [])
      .sort((a, b) => b.time - a.time);
  }

  /** What this tab showed before it was reloaded. */
  current(): Draft | undefined {
    return attempt(() => parse(this.own().getItem(CURRENT + this.served)));
  }

  /** Goes on with a draft from `list` or `current`. */
  resume(draft: Draft): void {
    this.known.set(draft.id, JSON.stringify(draft));
  }

  /** Stores it, under a new id where another tab has changed the old. `safe` is false where unsaved text found no room. */
  keep(changed: Draft): { draft: Draft; safe: boolean } {
    const stored = attempt(() => this.shared().getItem(PREFIX + changed.id));
    const draft = stored && stored !== this.known.get(changed.id) ? { ...changed, id: newId() } : changed;
    const json = JSON.stringify(draft);
    // A reload must not bring back an older text than the shared one.
    attempt(() => this.own().removeItem(CURRENT + this.served));
    attempt(() => this.own().setItem(CURRENT + this.served, json));
    if (unsavedFiles(draft).length === 0) {
      this.discard(draft);
      return { draft, safe: true };
    }
    const written = attempt(() => {
      this.shared().setItem(PREFIX + draft.id, json);
      return this.known.set(draft.id, json);
    });
    return { draft, safe: written !== undefined };
  }

  discard({ id }: Draft): void {
    attempt(() => this.shared().removeItem(PREFIX + id));
  }
}
