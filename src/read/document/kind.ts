export function isMarkdown(file: string): boolean {
  return /\.(md|markdown|mmd|qmd|rmd)$/i.test(file);
}

/** Whether the file is a manuscript, as opposed to a sheet. */
export function isDocument(file: string): boolean {
  return isMarkdown(file) || /\.(tex|ltx|latex)$/i.test(file);
}
