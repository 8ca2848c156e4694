// Paths are the service's, which may be on another system than the browser, so both separators count.

function nameStart(path: string): number {
  return Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;
}

export function fileName(path: string): string {
  return path.slice(nameStart(path));
}

/** With its last separator, so that a name can follow. */
export function folderOf(path: string): string {
  return path.slice(0, nameStart(path));
}

export function withoutExtension(path: string): string {
  return path.replace(/(?<=[^\\/])\.[^.\\/]*$/, '');
}

export function hasExtension(path: string, extensions: readonly string[]): boolean {
  return extensions.some(
    (extension) => extension === '*' || path.toLowerCase().endsWith(`.${extension.toLowerCase()}`),
  );
}

export function isAbsolute(path: string): boolean {
  return /^(~$|~?[\\/]|[a-z]:[\\/])/i.test(path);
}
