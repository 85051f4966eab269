/** Splits a line as a shell would, expanding nothing. The last word is the one being typed, perhaps empty. */
export function splitWords(line: string): { words: string[]; openQuote: string } {
  const words = [''];
  let quote = '';
  for (const [token] of line.matchAll(/\\?./gs)) {
    const append = (text: string): number => words.push(words.pop() + text);
    if (quote === "'") {
      if (token.endsWith("'")) quote = '';
      append(quote ? token : token.slice(0, -1));
    } else if (token === '\\') {
      continue;
    } else if (token.startsWith('\\')) {
      append(quote && !'"\\$`'.includes(token.slice(1)) ? token : token.slice(1));
    } else if (token === '"' || (token === "'" && !quote)) {
      quote = quote ? '' : token;
    } else if (!quote && /\s/.test(token)) {
      if (words.at(-1) !== '') words.push('');
    } else {
      append(token);
    }
  }
  return { words, openQuote: quote };
}
