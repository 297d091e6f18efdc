/** Starts the workers of a site that Vite has built. Their files may be on another origin, such as a CDN's. */

/** For each file on another origin, the URL of a script on this origin that imports the file. */
const localScripts = new Map<string, string>();

/** Browsers refuse a worker whose script is on another origin, but let that script import from anywhere. */
export function startWorker(file: string, name: string): Worker {
  const foreign = foreignUrlOf(file);
  return new Worker(foreign ? localScriptFor(foreign) : file, { type: 'module', name });
}

/**
 * Tabs share a worker only if they give the same URL, which no two blobs have. So this throws for a file on another
 * origin, and the page then starts a hub of its own, as it does in a browser without SharedWorker.
 */
export function startSharedWorker(file: string, name: string): SharedWorker {
  if (foreignUrlOf(file)) throw new Error(`${file} is on another origin.`);
  return new SharedWorker(file, { type: 'module', name, extendedLifetime: true } as WorkerOptions);
}

/** Only HTTP is compared: with the scheme of an extension or a native shell, a URL's origin may read "null". */
function foreignUrlOf(file: string): string | undefined {
  const { href, origin } = new URL(file, document.baseURI);
  return href.startsWith('http') && origin !== self.origin ? href : undefined;
}

function localScriptFor(url: string): string {
  const script =
    localScripts.get(url) ??
    URL.createObjectURL(new Blob([`import ${JSON.stringify(url)};`], { type: 'text/javascript' }));
  localScripts.set(url, script);
  return script;
}
