import { Fragment, type ReactNode } from 'react';

/** Names and values in two columns. A fact without a value is left out. */
export function Facts({ facts }: { facts: Readonly<Record<string, string | number | undefined>> }): ReactNode {
  return (
    <dl className="facts">
      {Object.entries(facts)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => (
          <Fragment key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </Fragment>
        ))}
    </dl>
  );
}
