import type { Table } from '../iterations/tables.ts';

/** Markup that is safe to put in a page as it is. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === undefined || content === false) return '';
  if (typeof content === 'object') return content.map(markupOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped, unless they are markup already. */
export function html(fixed: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(fixed.map((text, k) => text.replace(/\n\s*/g, '\n') + markupOf(values[k])).join(''));
}

export function tableOf({ heading, rows }: Table): Html {
  const kinds = heading.map((_, column) =>
    rows.every((row) => !Number.isNaN(Number(row[column]))) ? 'number' : 'text',
  );
  const head = heading.map((title, column) => html`<th class="${kinds[column]}">${title}</th>`);
  const cells = (row: Table['rows'][number]): Html[] =>
    row.map((cell, column) => html`<td class="${kinds[column]}">${cell}</td>`);
  return html`<table>
    <tr>
      ${head}
    </tr>
    ${rows.map(
      (row) =>
        html`<tr>
          ${cells(row)}
        </tr>`,
    )}
  </table>`;
}

export function factsOf(facts: readonly (readonly [string, Content])[]): Html {
  return html`<dl>
    ${facts.map(
      ([term, value]) =>
        html`<div>
          <dt>${term}</dt>
          <dd>${value}</dd>
        </div>`,
    )}
  </dl>`;
}
