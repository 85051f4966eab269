// The vocabulary in which commands.ts describes parameters and results.
import type { Guid, Key } from './names';
import type { ValueType } from './value-types';
import type { Values } from './values';

interface ElementTypes {
  VT_LPWSTR: string;
  VT_UI4: number;
  VT_ERROR: number;
  VT_I8: bigint;
  VT_UI8: bigint;
  VT_CLSID: Guid;
  bytes: Uint8Array;
  key: Key;
  values: Values;
}

type TypeFor<Type> = Type extends `${infer Element}[]`
  ? readonly TypeFor<Element>[]
  : Type extends keyof ElementTypes
    ? ElementTypes[Type]
    : never;

export interface Field<Type extends ValueType = ValueType, Optional extends boolean = boolean> {
  key: Key;
  type: Type;
  optional: Optional;
}

export type Fields = Record<string, Field>;

export interface CommandShape<Parameters extends Fields = Fields, Results extends Fields = Fields> {
  /** Whether it needs a read-write connection. For opening a stream or starting a method, the parameters decide. */
  writes: boolean;
  parameters: Parameters;
  results: Results;
}

/** The object type that a table of fields describes. */
export type ObjectFor<Table extends Fields> = {
  [Name in keyof Table as Table[Name]['optional'] extends true ? never : Name]: TypeFor<Table[Name]['type']>;
} & {
  [Name in keyof Table as Table[Name]['optional'] extends true ? Name : never]?: TypeFor<Table[Name]['type']>;
};

type Suffix<Prefix extends string, Name = Key> = Name extends `${Prefix}${infer Rest}` ? Rest : never;

type FieldMaker<Prefix extends string> = <Type extends ValueType>(
  name: Suffix<Prefix>,
  type: Type,
) => Field<Type, false>;

/** Makes the fields of one category; a name that WPD does not have fails to compile. */
export function fieldsOf<Prefix extends string>(prefix: Prefix): FieldMaker<Prefix> {
  return (name, type) => ({ key: `${prefix}${name}` as Key, type, optional: false });
}

export function optional<Type extends ValueType>(field: Field<Type>): Field<Type, true> {
  return { ...field, optional: true };
}

export function reads<P extends Fields, R extends Fields>(parameters: P, results: R): CommandShape<P, R> {
  return { writes: false, parameters, results };
}

export function writes<P extends Fields, R extends Fields>(parameters: P, results: R): CommandShape<P, R> {
  return { writes: true, parameters, results };
}
