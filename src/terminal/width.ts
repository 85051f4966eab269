type Fitter = (text: string, columns: number) => string;

/** Gives a function that shortens text by leaving out its start: the end of a path says the most. */
export async function loadFitter(): Promise<Fitter> {
  const { default: widthOf } = await import('string-width');
  return (text, columns) => {
    if (widthOf(text) <= columns) return text;
    const characters = [...text].slice(-Math.max(1, columns));
    while (characters.length > 0 && widthOf(characters.join('')) > columns - 1) characters.shift();
    return `…${characters.join('')}`;
  };
}

export function screenColumns(): number {
  return process.stderr.columns || 80;
}
