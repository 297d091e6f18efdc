/** UI code for a button that runs `code`. */
export const button = (label: string, code: string) => `Button('${label}').onClick(() => { ${code} });`;
