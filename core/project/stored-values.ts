// The plain values that stored forms are made of.
import { z } from 'zod';

export const record = z.strictObject;
export const [text, flag] = [z.string(), z.boolean()];
/** NaN and the infinities too. */
export const number = z.custom<number>((value) => typeof value === 'number');
export const list = <Item extends z.ZodType>(item: Item): z.ZodReadonly<z.ZodArray<Item>> => z.array(item).readonly();
const arrayOf = <Values>(type: new () => unknown): z.ZodCustom<Values> =>
  z.custom<Values>((value) => value instanceof type);
export const float64s = arrayOf<Float64Array>(Float64Array);
export const float32s = arrayOf<Float32Array>(Float32Array);
export const int32s = arrayOf<Int32Array>(Int32Array);
export const int8s = arrayOf<Int8Array>(Int8Array);
export const uint8s = arrayOf<Uint8Array>(Uint8Array);
export const bySide = <Value extends z.ZodType>(value: Value): z.ZodObject<Record<'source' | 'receiver', Value>> =>
  record({ source: value, receiver: value });
export const perStation = bySide(float64s);
/** By the names of flags in camel case, which are kept as the flags are. */
export const flagValues = z.record(text, z.unknown());
