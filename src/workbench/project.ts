export interface TextFile {
  readonly name: string;
  readonly text: string;
}

/** A sheet, followed by the files that it includes or cites. */
export type Project = readonly [TextFile, ...TextFile[]];

/** The file that `stieltjes serve` was given. `path` tells it from others, and `version` from its other contents. */
export interface OnDisk {
  readonly path: string;
  readonly version: string;
}

/** What the server sends as `file.json`. A plain web host sends `null`. */
export interface Served extends OnDisk {
  readonly project: Project;
}

/** The server's answer to a save. `note` says what it had to change. */
export interface Saved {
  readonly version: string;
  readonly note: string | null;
}

export interface Example {
  readonly title: string;
  readonly project: Project;
}

export function isRecord(value: unknown): value is Readonly<Record<string, unknown>> {
  return typeof value === 'object' && value !== null;
}

export function isProject(value: unknown): value is Project {
  const isFile = (file: unknown) =>
    isRecord(file) && typeof file.name === 'string' && typeof file.text === 'string';
  return Array.isArray(value) && value.length > 0 && value.every(isFile);
}

export function mapProject([sheet, ...others]: Project, change: (file: TextFile) => TextFile): Project {
  return [change(sheet), ...others.map(change)];
}

export function baseName(path: string): string {
  return path.replace(/^.*[\\/]/, '');
}

/** A browser does not tell the folder of a file that is opened, so such a file answers to its last name. */
export function fileAt(project: Project, path: string): TextFile | undefined {
  return (
    project.find(({ name }) => name === path) ?? project.slice(1).find(({ name }) => name === baseName(path))
  );
}
