/**
 * Step n takes a project from format n to format n + 1, and a new project runs them all. A released step never
 * changes: a change of format is a new step, with a new fixture in test/fixtures.
 */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE documents (
    id INTEGER PRIMARY KEY,
    json TEXT NOT NULL,
    crc32 INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE arrays (
    document INTEGER NOT NULL REFERENCES documents ON DELETE CASCADE,
    number INTEGER NOT NULL,
    crc32 INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (document, number)
  ) STRICT;

  CREATE TABLE named_documents (
    name TEXT PRIMARY KEY,
    document INTEGER NOT NULL REFERENCES documents
  ) STRICT;

  CREATE TABLE linked_files (
    position INTEGER PRIMARY KEY,
    role TEXT NOT NULL CHECK (role IN ('traces', 'geometry')),
    relative_path TEXT NOT NULL,
    absolute_path TEXT,
    bytes INTEGER NOT NULL,
    modified_ms REAL NOT NULL,
    quick_crc32 INTEGER NOT NULL,
    thorough_crc32 INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE iterations (
    id INTEGER PRIMARY KEY,
    parent INTEGER REFERENCES iterations,
    kind TEXT NOT NULL CHECK (kind IN ('root', 'field', 'solve', 'edit')),
    created TEXT NOT NULL,
    product_version TEXT NOT NULL,
    seconds REAL NOT NULL,
    figures INTEGER NOT NULL REFERENCES documents,
    result INTEGER NOT NULL REFERENCES documents,
    name TEXT NOT NULL,
    note TEXT NOT NULL,
    final INTEGER NOT NULL DEFAULT 0 CHECK (final IN (0, 1))
  ) STRICT;

  CREATE UNIQUE INDEX one_final_iteration ON iterations (final) WHERE final;

  CREATE TRIGGER iterations_never_change
  BEFORE UPDATE OF id, parent, kind, created, product_version, seconds, figures, result ON iterations
  BEGIN SELECT RAISE(ABORT, 'An iteration never changes.'); END;

  CREATE TRIGGER iterations_stay BEFORE DELETE ON iterations
  BEGIN SELECT RAISE(ABORT, 'An iteration is never deleted.'); END;

  CREATE TABLE unfinished_solves (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    parent INTEGER NOT NULL REFERENCES iterations,
    saved TEXT NOT NULL,
    seconds REAL NOT NULL,
    stages INTEGER NOT NULL,
    request INTEGER NOT NULL REFERENCES documents,
    checkpoint INTEGER NOT NULL REFERENCES documents
  ) STRICT;

  CREATE TABLE imaging_runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    iteration INTEGER NOT NULL REFERENCES iterations,
    method TEXT NOT NULL,
    created TEXT NOT NULL,
    product_version TEXT NOT NULL,
    seconds REAL NOT NULL,
    parameters INTEGER NOT NULL REFERENCES documents,
    description INTEGER NOT NULL REFERENCES documents,
    folder TEXT NOT NULL
  ) STRICT;
  `,
  // Documents gain the parts of statics, first breaks and near-surface models, which an older version would drop.
  // Iterations never change, so those of format 1 are noted, and get their parts as they are read.
  `
  CREATE TABLE format_1_iterations (id INTEGER PRIMARY KEY REFERENCES iterations) STRICT;
  INSERT INTO format_1_iterations SELECT id FROM iterations WHERE parent IS NOT NULL;
  `,
  // Documents gain flows, without which an older version would stack and image other traces. No table changes.
  '',
];
