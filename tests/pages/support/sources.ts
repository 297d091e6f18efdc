/** A V1 page with these members, which draws `content` in a Column. */
export const pageV1 = (members: string, content: string) =>
  `@Entry @Component struct Index { ${members}\n build() { Column() { ${content} } } }`;

export const pageV2 = (members: string, content: string) =>
  pageV1(members, content).replace('@Component', '@ComponentV2');
