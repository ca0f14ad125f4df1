/** `path` as seen from the folder of the file `from`. */
export function beside(from: string, path: string): string {
  if (/^([/\\]|[a-zA-Z]:)/.test(path)) return path;
  const parts: string[] = [];
  for (const part of [...from.split(/[/\\]/).slice(0, -1), ...path.split('/')]) {
    const last = parts.at(-1);
    if (part === '..' && last !== undefined && last !== '' && last !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}
