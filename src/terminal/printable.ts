// Text from a device or a user must not be able to move the cursor, change colours or reverse a line.

const UNSAFE: RegExp = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** JSON.stringify has dealt with the rest. */
const UNSAFE_IN_JSON: RegExp = /[\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

export function printable(text: string): string {
  return text.replace(UNSAFE, (character) => unicodeEscape(character).replace('u00', 'x'));
}

export function printableJson(
  value: unknown,
  indent?: number,
  replacer?: (field: string, value: unknown) => unknown,
): string {
  return JSON.stringify(value, replacer, indent).replace(UNSAFE_IN_JSON, unicodeEscape);
}
