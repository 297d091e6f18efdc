/** With the Vite plugin, `import worker from './Notes.ts?ability'` gives the `worker` that `startApp` takes. */
declare module '*?ability' {
  const worker: () => Worker;
  export default worker;
}
