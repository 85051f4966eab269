/** The PROPVARIANT types that hold one value, with their VARTYPE numbers. */
export const SCALAR_TYPES = {
  VT_EMPTY: 0,
  VT_NULL: 1,
  VT_I2: 2,
  VT_I4: 3,
  VT_R4: 4,
  VT_R8: 5,
  VT_DATE: 7,
  VT_BSTR: 8,
  VT_ERROR: 10,
  VT_BOOL: 11,
  VT_I1: 16,
  VT_UI1: 17,
  VT_UI2: 18,
  VT_UI4: 19,
  VT_I8: 20,
  VT_UI8: 21,
  VT_INT: 22,
  VT_UINT: 23,
  VT_LPWSTR: 31,
  VT_CLSID: 72,
} as const;

const VT_UNKNOWN = 13;
export const VT_BYTES = 0x1011;

/** `bytes` is VT_VECTOR|VT_UI1. `values` is an IPortableDeviceValues, and `key` a PROPERTYKEY. */
export type ElementType = keyof typeof SCALAR_TYPES | 'bytes' | 'values' | 'key';

/** A list is one of WPD's collections, which hold elements of one type. */
export type ValueType = ElementType | `${ElementType}[]`;

/** The type of a list's elements; undefined if `type` is not a list. */
export function elementType(type: ValueType): ElementType | undefined {
  return type.endsWith('[]') ? (type.slice(0, -2) as ElementType) : undefined;
}

/** The type that a VARTYPE number stands for; undefined for VT_UNKNOWN, which may hold any collection. */
export function typeOfVarType(varType: number): ElementType | undefined {
  if (varType === VT_BYTES) return 'bytes';
  return Object.entries(SCALAR_TYPES).find(([, number]) => number === varType)?.[0] as ElementType | undefined;
}

export function varTypeOf(type: ValueType): number {
  if (type === 'bytes') return VT_BYTES;
  return type in SCALAR_TYPES ? SCALAR_TYPES[type as keyof typeof SCALAR_TYPES] : VT_UNKNOWN;
}

export function varTypeName(varType: number): string {
  if (varType === VT_BYTES) return 'VT_VECTOR|VT_UI1';
  if (varType === VT_UNKNOWN) return 'VT_UNKNOWN';
  return typeOfVarType(varType) ?? `VARTYPE ${varType}`;
}
