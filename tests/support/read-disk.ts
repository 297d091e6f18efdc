/**
 * Reads a key's value from a database's rows, by docs/storage-format.md and with none of the library's code. It uses
 * nothing but its arguments, so that it can be sent to a browser as source text. Objects other than arrays come plain.
 * `blob` has the contents of the record's Blob, if it has one.
 */
export function valueOnDisk(rows: Map<string, unknown>, name: string, blob?: ArrayBuffer) {
  let offset = 0;
  const objects = new Map();
  const define = ([id, kind, , contents]) => objects.set(id, { kind, contents: [...contents] });
  const fromJson = (item) =>
    !Array.isArray(item) ? item : item.length ? (item[1] ? BigInt : Number)(item[0]) : undefined;

  function addSegment([prefix, suffixes, , stored]) {
    const bytes = blob ? new Uint8Array(blob, offset, stored) : stored;
    offset += bytes.byteLength;
    const nodes = JSON.parse(new TextDecoder().decode(bytes).split('\n')[1]);
    for (const [n, [kind, , contents]] of nodes.entries())
      define([prefix + suffixes[n], kind, '', contents.map(fromJson)]);
  }

  function replay([type, id, ...rest]) {
    if (type === 'define') return define([id, ...rest]);
    const { contents = [] } = objects.get(id) ?? {};
    if (type === 'splice') return contents.splice(rest[0], rest[1], ...rest[3]);
    const at = contents.findIndex((key, index) => index % 2 === 0 && key === rest[0]);
    contents.splice(at < 0 ? contents.length : at, 2, ...(type === 'put' ? rest : []));
  }

  function build(value) {
    if (!objects.has(value)) return typeof value === 'string' ? value.replace(/^§§/, '§') : value;
    const { kind, contents } = objects.get(value);
    if (kind === 'array') return contents.map(build);
    return Object.fromEntries(contents.flatMap((key, at) => (at % 2 ? [] : [[key, build(contents[at + 1])]])));
  }

  let record = rows.get(name);
  for (const [key, row] of record ? [] : rows) {
    if (key.startsWith('bundle:0:')) record ??= row[JSON.parse(key.slice('bundle:0:'.length)).indexOf(name)];
  }
  if (!record) return undefined;
  if (Array.isArray(record)) {
    record.filter(Array.isArray).forEach(define);
    return build(record[0]);
  }
  const rowsOf = (kind, length) => Array.from({ length }, (_, n) => rows.get(`${kind}:${n}:${name}`)).flat();
  for (const item of rowsOf('part', record.parts)) (item.length === 4 ? addSegment : define)(item);
  rowsOf('log', record.logs).forEach(replay);
  return build(record.value);
}
