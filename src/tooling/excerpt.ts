/** The lines of a file around a fault. */

export interface ExcerptLine {
  number: number;
  text: string;
  /** Set on the line at fault: the index in `text` of the character that the caret points at. */
  caret?: number;
}

const LINES_AROUND = 2;
const MAX_CHARACTERS = 100;
/** The compiler's parser counts all of these. */
const LINE_END = /\r\n|[\n\r\u2028\u2029]/;
/** East Asian characters and emoji, which take two cells of a terminal. */
const WIDE =
  /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}\p{Emoji_Presentation}]|\ufe0f/u;

/** Without a column, the caret points at the line's first word. Long lines are cut, but not at the caret. */
export function excerptOf(text: string, line: number, column?: number): ExcerptLine[] {
  const lines = text.split(LINE_END);
  if (line > lines.length) return [];
  const index = column ? column - 1 : lines[line - 1].search(/\S|$/);
  const first = Math.max(line - LINES_AROUND, 1);
  const excerpt = lines.slice(first - 1, line + LINES_AROUND).map((whole, offset): ExcerptLine => {
    const number = first + offset;
    const start = number === line && index > MAX_CHARACTERS * 0.8 ? index - MAX_CHARACTERS / 2 : 0;
    const end = start + MAX_CHARACTERS;
    const partUpTo = (stop: number): string => (start ? '…' : '') + printable(whole.slice(start, stop));
    const text = partUpTo(end) + (whole.length > end ? '…' : '');
    return number === line ? { number, text, caret: partUpTo(index).length } : { number, text };
  });
  const matters = ({ text, caret }: ExcerptLine): boolean => caret !== undefined || text.trim() !== '';
  return excerpt.slice(excerpt.findIndex(matters), excerpt.findLastIndex(matters) + 1);
}

/** For a terminal. Vite's overlay shows a frame only if it has this form. */
export function frameOf(excerpt: ExcerptLine[]): string {
  const digits = String(excerpt.at(-1)?.number).length;
  const row = (margin: number | '', text: string): string =>
    `${`${String(margin).padEnd(digits)} | ${text}`.trimEnd()}\n`;
  const caretRow = (before: string): string => row('', `${' '.repeat(widthOf(before))}^`);
  return excerpt
    .map(({ number, text, caret }) => row(number, text) + (caret === undefined ? '' : caretRow(text.slice(0, caret))))
    .join('');
}

/** A tab has no fixed width, a terminal would obey a control character, and a cut may leave half a surrogate pair. */
function printable(text: string): string {
  return text
    .replaceAll('\t', '  ')
    .replace(/\p{Cs}/gu, '')
    .replace(/\p{Cc}/gu, '\ufffd');
}

function widthOf(text: string): number {
  const cellsOf = (character: string): number => (WIDE.test(character) ? 2 : /^\p{Cf}/u.test(character) ? 0 : 1);
  return [...new Intl.Segmenter().segment(text)].reduce((width, { segment }) => width + cellsOf(segment), 0);
}

/** The line and the column of an index in the text. Both count from 1. */
export function positionAt(text: string, index: number): { line: number; column: number } {
  const lines = text.slice(0, index).split(LINE_END);
  return { line: lines.length, column: lines[lines.length - 1].length + 1 };
}
