import type { App } from 'arkstage/host';
import { type ChangeEvent, type ReactNode, useRef } from 'react';

interface BackupProps {
  app: App;
  /** Names the file. */
  name: string;
  attempt(work: () => Promise<unknown>): void;
}

export function Backup({ app, name, attempt }: BackupProps): ReactNode {
  const picker = useRef<HTMLInputElement>(null);

  async function download(): Promise<void> {
    const href = URL.createObjectURL(await app.exportData());
    Object.assign(document.createElement('a'), { href, download: `${name}.jsonl` }).click();
    URL.revokeObjectURL(href);
  }

  function restore({ target }: ChangeEvent<HTMLInputElement>): void {
    const file = target.files?.[0];
    if (file) attempt(() => app.importData(file));
    // Otherwise choosing the same file again would raise no event.
    target.value = '';
  }

  return (
    <>
      <button type="button" onClick={() => attempt(download)}>
        Export
      </button>
      <button type="button" onClick={() => picker.current?.click()}>
        Import
      </button>
      <input ref={picker} type="file" hidden onChange={restore} />
    </>
  );
}
