/** A field keeps a wrong text to itself, so work must not start on the value before it. Points at the first such field. */
export function fieldsAreValid(container: string): boolean {
  return document.querySelector<HTMLInputElement>(`${container} input:invalid`)?.reportValidity() ?? true;
}
