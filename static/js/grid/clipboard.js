// Blocks of cells as spreadsheets put them on the clipboard: tabs, line breaks and quotes.

export function parseBlock(text) {
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/y;
  const source = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (;;) {
    const [, quoted, plain, end] = cell.exec(source);
    // A spreadsheet quotes only a cell that needs it; other quotes are part of the text.
    const needed = quoted !== undefined && /[\t\n]|""/.test(quoted);
    rows.at(-1).push((needed ? quoted.replaceAll('""', '"') : (plain ?? `"${quoted}"`)).trim());
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

export function formatBlock(rows) {
  const quote = (text) => (/[\t\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => row.map(quote).join("\t")).join("\n");
}
