// A document is plain data: its JSON in one row, each typed array in another, and a checksum on every row.
import { crc32 } from 'node:zlib';
import { z } from 'zod';
import { sharedCopy } from '../base/arrays.ts';
import { limitGarbage } from '../base/garbage.ts';
import { joinArrays, splitArrays } from '../base/wire.ts';
import type { Database } from './database.ts';
import { damaged } from './faults.ts';
import type { SameFields } from './same-fields.ts';
import { STORED_FORMS, type DocumentKind, type Stored } from './stored-forms.ts';

/** The type check fails unless `Data` has just the fields of the stored form. */
export type AsStored<Kind extends DocumentKind, Data> = Data & SameFields<Data, Stored<Kind>>;

/** A spread or a cast can slip a field past the types. That fails any test, but must not cost a user their work. */
function warnIfOutOfForm(kind: DocumentKind, data: unknown): void {
  const { error } = STORED_FORMS[kind].safeParse(data);
  if (!error) return;
  const message = `A document (${kind}) was saved whole, but not in its stored form: ${z.prettifyError(error)}`;
  process.emitWarning(message, 'StoredFormWarning');
}

export function writeDocument<Kind extends DocumentKind, Data>(
  database: Database,
  kind: Kind,
  data: AsStored<Kind, Data>,
): number {
  warnIfOutOfForm(kind, data);
  const { json, arrays } = splitArrays(data);
  return database.write(() => {
    const id = database.run('INSERT INTO documents (json, crc32) VALUES (?, ?)', json, crc32(json));
    arrays.forEach((bytes, number) => {
      // SQLite copies it twice.
      limitGarbage(2 * bytes.length);
      const blob = bytes.length ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length) : Buffer.alloc(0);
      database.run('INSERT INTO arrays VALUES (?, ?, ?, ?)', id, number, crc32(blob), blob);
    });
    return id;
  });
}

/** Its arrays are in shared memory, ready for tasks. */
export function readDocument<Kind extends DocumentKind>(database: Database, id: number): Stored<Kind> {
  const content = <Content extends string | Buffer>(sql: string, ...keys: number[]): Content => {
    const [row] = database.rows<{ content: Content; crc32: number }>(sql, ...keys);
    if (!row || crc32(row.content) !== row.crc32) throw damaged(database.path, `record ${id} fails its checksum`);
    return row.content;
  };
  return joinArrays(content<string>('SELECT json AS content, crc32 FROM documents WHERE id = ?', id), (number) => {
    const where = 'FROM arrays WHERE document = ? AND number = ?';
    limitGarbage(
      2 * (database.rows<{ size: number }>(`SELECT length(bytes) AS size ${where}`, id, number)[0]?.size ?? 0),
    );
    const sql = `SELECT bytes AS content, crc32 ${where}`;
    return sharedCopy(Uint8Array, content<Buffer>(sql, id, number));
  }) as Stored<Kind>;
}

export function deleteDocuments(database: Database, ...ids: number[]): void {
  for (const id of ids) database.run('DELETE FROM documents WHERE id = ?', id);
}

export type DocumentName =
  | 'survey'
  | 'velocity picks'
  | 'statics of velocity picks'
  | 'first breaks'
  | 'origin of first breaks'
  | 'stack mute'
  | 'open run';

function idOf(database: Database, name: DocumentName): number | undefined {
  return database.rows<{ document: number }>('SELECT document FROM named_documents WHERE name = ?', name)[0]?.document;
}

export function readNamedDocument<Name extends DocumentName>(database: Database, name: Name): Stored<Name> | undefined {
  const id = idOf(database, name);
  return id === undefined ? undefined : readDocument<Name>(database, id);
}

export function replaceNamedDocument<Name extends DocumentName, Data>(
  database: Database,
  name: Name,
  data: AsStored<Name, Data>,
): void {
  database.write(() => {
    const earlier = idOf(database, name);
    database.run(
      'INSERT OR REPLACE INTO named_documents VALUES (?, ?)',
      name,
      writeDocument<Name, Data>(database, name, data),
    );
    if (earlier !== undefined) deleteDocuments(database, earlier);
  });
}

export function removeNamedDocument(database: Database, name: DocumentName): void {
  database.write(() => {
    const id = idOf(database, name);
    database.run('DELETE FROM named_documents WHERE name = ?', name);
    if (id !== undefined) deleteDocuments(database, id);
  });
}
