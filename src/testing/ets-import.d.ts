/** Lets a test import a page, to pass its module to `renderPage`. TypeScript cannot read ArkTS, so it has no types. */
declare module '*.ets';
