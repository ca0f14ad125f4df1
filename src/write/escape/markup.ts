/** Text on one line, without the control characters that a terminal would obey and XML forbids. */
export function oneLine(text: string): string {
  return text
    .replace(/[\t\n\r\u2028\u2029]+/g, ' ')
    .replace(/[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, '\ufffd');
}

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

function entityOf(character: string): string {
  return ENTITIES[character] ?? character;
}

/** Text as the content or a quoted attribute of an HTML or SVG element. */
export function escapeXml(text: string): string {
  return text
    .split(/\r?\n/)
    .map((line) => oneLine(line).replace(/[&<>"']/g, entityOf))
    .join('\n');
}

/** Text as a line of Markdown or a cell of its tables, in which nothing starts a link, a tag or a formula. */
export function escapeMarkdown(text: string): string {
  return oneLine(text)
    .trim()
    .replace(/[\\`*_[\]|~$#{}]/g, '\\$&')
    .replace(/[&<>]/g, entityOf)
    .replace(/^[-+=]/, '\\$&')
    .replace(/^(\d+)([.)])(?=\s|$)/, '$1\\$2');
}

/** Text as a field of a CSV file. A spreadsheet would run one that starts like a formula. */
export function escapeCsv(text: string): string {
  const field = oneLine(text).replace(/^\s*[=+\-@]/, "'$&");
  return /[",;]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
}
