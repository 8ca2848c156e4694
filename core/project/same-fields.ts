// Compares two types field by field. Assignability alone would let an optional field be added or renamed.

/** Every leaf of a type as text, such as ".level.elevation: number". A table with open keys is one leaf. */
type Leaves<Value, Path extends string = ''> = Value extends boolean | null | undefined
  ? `${Path}: ${Value}`
  : Value extends number
    ? `${Path}: number`
    : Value extends string
      ? `${Path}: ${string extends Value ? 'string' : `'${Value}'`}`
      : Value extends { readonly [Symbol.toStringTag]: infer Name extends string }
        ? `${Path}: ${Name}`
        : Value extends readonly (infer Item)[]
          ? Leaves<Item, `${Path}[]`>
          : string extends keyof Value
            ? `${Path}: table`
            : { [Key in keyof Value & string]: Leaves<Value[Key], `${Path}.${Key}`> }[keyof Value & string];

type Differences<InMemory, Stored> =
  | `stored-forms.ts lacks ${Exclude<Leaves<InMemory>, Leaves<Stored>>}`
  | `only stored-forms.ts has ${Exclude<Leaves<Stored>, Leaves<InMemory>>}`;

/** Empty when the two have the same fields. Else it asks for a property named after each difference. */
export type SameFields<InMemory, Stored> = NoInfer<Record<Differences<InMemory, Stored>, never>>;
