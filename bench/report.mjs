/** Three significant digits. */
export const figure = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 3 });

export const times = (ratio) => `${figure(ratio)}×`;

export const verdict = (isMet) => (isMet ? 'met' : '**missed**');

/** Prints Markdown, each row as soon as it is known. */
export function printHeading(title, columns) {
  console.log(`\n### ${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
}

export function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
