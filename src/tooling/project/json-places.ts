/** Finds the place of a value in valid JSON5, which the parser does not keep. */

import JSON5 from 'json5';

export type Path = (string | number)[];

const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'|[{}[\]:,]|[^\s{}[\]:,/]+/g;

/** Its index in the text. For a value that is missing, it is that of the nearest value around it. */
export function indexOf(text: string, wanted: Path): number {
  const tokens = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith('/'));
  const path: Path = [];
  let best = { depth: 0, offset: 0 };
  for (const [index, { 0: token, index: offset }] of tokens.entries()) {
    const last = path.length - 1;
    if (token === '}' || token === ']') path.pop();
    else if (token === ',' && typeof path[last] === 'number') path[last]++;
    else if (tokens[index + 1]?.[0] === ':') path[last] = /^["']/.test(token) ? JSON5.parse(token) : token;
    else if (token !== ':' && token !== ',') {
      const isOnTheWay = path.length <= wanted.length && path.every((step, depth) => step === wanted[depth]);
      if (isOnTheWay && path.length >= best.depth) best = { depth: path.length, offset };
      if (token === '{' || token === '[') path.push(token === '[' ? 0 : '');
    }
  }
  return best.offset;
}
