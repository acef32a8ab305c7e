// Small helpers for the page. Text only ever enters it as text nodes, so a label cannot be markup.

/** @template {Element} T @param {string} id @param {new () => T} kind @returns {T} */
export function find(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${kind.name} called ${id}`);
  return found;
}

/** @param {string} id */
export const part = (id) => find(id, HTMLElement);
/** @param {string} id */
export const input = (id) => find(id, HTMLInputElement);
/** @param {string} id */
export const menu = (id) => find(id, HTMLSelectElement);
/** @param {string} id */
export const button = (id) => find(id, HTMLButtonElement);
/** @param {string} id */
export const dialog = (id) => find(id, HTMLDialogElement);

/** @param {string} tag @param {...(string | Node)} children */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @param {HTMLElement} list @param {[string, string][]} rows */
export function fillTerms(list, rows) {
  list.replaceChildren(
    ...rows.map(([term, value]) => element('div', element('dt', term), element('dd', value))),
  );
}

/**
 * Calls `apply` when a field gets a valid value, and otherwise has the browser say what is wrong.
 * @param {string} id @param {(field: HTMLInputElement) => void} apply
 */
export function onChange(id, apply) {
  const field = input(id);
  field.addEventListener('change', () => field.reportValidity() && apply(field));
}

/** @param {Blob} content @param {string} name */
export function download(content, name) {
  const link = Object.assign(document.createElement('a'), {
    href: URL.createObjectURL(content),
    download: name,
  });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Shows a message until it is dismissed or replaced. @param {string} text @param {'note' | 'error'} kind */
export function tell(text, kind = 'note') {
  part('message-text').textContent = text;
  Object.assign(part('message'), { className: kind, hidden: false });
}

export function dismiss() {
  part('message').hidden = true;
}

/** Runs what the user asked for, and shows why if it fails. @param {() => unknown} action */
export async function attempt(action) {
  try {
    await action();
  } catch (error) {
    tell(error instanceof Error ? error.message : String(error), 'error');
  }
}
