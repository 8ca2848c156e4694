/** A fault that the user can mend. Front ends show its message as it is, so it names the file, the place and the cure. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

export class CancelledError extends Error {
  override readonly name = 'CancelledError';

  constructor() {
    super('Cancelled.');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Give the name of a file.',
  EACCES: 'permission was denied. Change the permissions, or choose another place.',
  EPERM: 'permission was denied. Change the permissions, or choose another place.',
  EBUSY: 'another program has it open. Close it there, and try again.',
  EROFS: 'the folder is read-only. Choose another folder.',
  ENOSPC: 'the disk is full. Free some space, or choose another disk.',
  EDQUOT: 'the disk quota is used up. Free some space, or choose another disk.',
  EFBIG: 'the file would be larger than this disk allows. Choose another disk.',
};

/** Puts a file system fault in plain words. Any other error comes back unchanged. */
export function explainFileError(error: unknown, action: 'read' | 'write', path: string): unknown {
  const fault = FILE_FAULTS[(error as NodeJS.ErrnoException | undefined)?.code ?? ''];
  return fault ? new InputError(`Cannot ${action} ${path}: ${fault}`, { cause: error }) : error;
}
