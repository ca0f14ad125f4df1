import { byId, element } from './dom.js';

export interface Choice<T> {
  readonly label: string;
  readonly detail?: string;
  readonly value: T;
  /** A second, smaller button beside it. */
  readonly aside?: { readonly label: string; readonly value: T };
}

/** Asks the user to pick one. Undefined where they close the dialog instead. */
export function choose<T>(
  heading: string,
  message: string,
  choices: readonly Choice<T>[],
): Promise<T | undefined> {
  return new Promise((resolve) => {
    const dialog = element('dialog', { ariaLabel: heading });
    const button = (value: T | undefined, ...content: (Node | string)[]) => {
      const onclick = () => {
        resolve(value);
        dialog.close();
      };
      return element('button', { type: 'button', onclick }, ...content);
    };
    const rows = choices.map(({ label, detail, value, aside }) =>
      element(
        'div',
        { className: 'choice' },
        button(value, label, element('small', {}, detail ?? '')),
        ...(aside ? [button(aside.value, aside.label)] : []),
      ),
    );
    dialog.append(element('h2', {}, heading), element('p', {}, message), ...rows, button(undefined, 'Close'));
    dialog.onclose = () => {
      resolve(undefined);
      dialog.remove();
    };
    document.body.append(dialog);
    dialog.showModal();
  });
}

const NOTICE_MILLISECONDS = 6000;

/** A line at the foot of the window. A warning stays until it is dismissed. */
export function notify(message: string, tone: 'news' | 'warning' = 'news'): void {
  const notice = byId('notice', HTMLParagraphElement);
  const text = element('span', {}, message);
  const dismiss = () => text.isConnected && notice.replaceChildren();
  notice.className = tone;
  notice.replaceChildren(text, element('button', { type: 'button', onclick: dismiss }, 'Dismiss'));
  if (tone === 'news') setTimeout(dismiss, NOTICE_MILLISECONDS);
}

/** Puts text on the clipboard. Where the browser allows no such thing, shows it to be copied, and is false. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    prompt('Copy this:', text);
    return false;
  }
}
