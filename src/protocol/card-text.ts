/** Makes text safe as one value of a vCard 3.0 or 4.0: it can start no new line, field or part. */
export function escapeCardText(text: string): string {
  return text
    .replace(/[\\;,]/g, '\\$&')
    .replace(/\r\n?|\n/g, '\\n')
    .replace(/[^\P{Cc}\t]/gu, ' ');
}
