/** The part of a syntax tree's node that matters here. */
interface Node {
  type?: string;
  name?: string;
  superClass?: Node | null;
  property?: Node;
  key?: Node;
  body?: { body: Node[] };
}

/** No store holds a React class component. An app's own base class may have the same name, so `render` counts too. */
function isComponent({ superClass, body }: Node): boolean {
  const base = (superClass?.property ?? superClass)?.name ?? '';
  return /^(Pure)?Component$/.test(base) && Boolean(body?.body.some(({ key }) => key?.name === 'render'));
}

/** Whether a module of JavaScript has a class, at any depth, whose instances a store could hold. */
export function declaresClass(code: string, parse: (code: string) => object): boolean {
  // This spares most modules the parser. A component often has the word, but as an attribute.
  if (!/\bclass[\s{]/.test(code)) return false;
  const nodes: Node[] = [];
  try {
    nodes.push(parse(code));
  } catch {
    // It is no JavaScript, as when a style sheet is linked directly.
    return false;
  }
  for (const node of nodes) {
    const isClass = node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
    if (isClass && !isComponent(node)) return true;
    for (const child of Object.values(node)) if (typeof child === 'object' && child) nodes.push(child);
  }
  return false;
}
