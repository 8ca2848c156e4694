// Writing CSV, and the guard that keeps a spreadsheet from running text as a formula.

/** Apostrophes count as part of the opening, so that text which already looks guarded reads back as it was. */
const FORMULA = /^'*\s*[=+\-@]/;
const NUMBER = /^[+-]?\d+(\.\d+)?$/;

function guard(text: string): string {
  return FORMULA.test(text) && !NUMBER.test(text) ? `'${text}` : text;
}

/** Undoes the guard, and the `="007"` with which spreadsheets keep digits as text. */
export function unguard(cell: string): string {
  if (cell.startsWith("'") && FORMULA.test(cell)) return cell.slice(1);
  return /^="([^"]*)"$/.exec(cell)?.[1] ?? cell;
}

function csvCell(text: string): string {
  const safe = guard(text);
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A note on one line, with nothing at which a spreadsheet would start a new cell. */
function commentLine(note: string): string {
  return `# ${note.replace(/[\s",;\p{Cc}]+/gu, ' ').trim()}`;
}

/** At most `decimals` places, without trailing zeros or a negative zero. Blank for what is not a number. */
export function decimal(value: number, decimals: number): string {
  return Number.isFinite(value) ? String(Number(value.toFixed(decimals)) + 0) : '';
}

/** Notes as `#` lines, then the rows, of which the first is the header. */
export function csvText(notes: readonly string[], rows: readonly (readonly string[])[]): string {
  return `${[...notes.map(commentLine), ...rows.map((row) => row.map(csvCell).join(','))].join('\n')}\n`;
}
