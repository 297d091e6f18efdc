import { watchChanges } from 'arkstage';
import { useStorageLink, useWatch } from 'arkstage/react';
import { type ReactNode, useEffect, useState } from 'react';
import { Backup } from './Backup.tsx';
import { MailList } from './MailList.tsx';
import type { Mail } from './mail.ts';
import type { Session } from './session.ts';

interface InboxProps {
  session: Session;
  attempt(work: () => Promise<unknown>): void;
}

export function Inbox({ session: { account, app, mails, history, server }, attempt }: InboxProps): ReactNode {
  const [query, setQuery] = useStorageLink('query', '');
  const canUndo = useWatch(() => history.canUndo);
  const canRedo = useWatch(() => history.canRedo);
  const arrivals = useArrivals(mails);

  return (
    <>
      <header>
        <h1>Mail: {account}</h1>
        <button type="button" onClick={() => attempt(() => app.stop())}>
          Switch account
        </button>
        <button type="button" onClick={() => attempt(() => app.erase())}>
          Log out
        </button>
      </header>
      <div className="bar">
        <button type="button" onClick={() => attempt(() => server.deliver(500))}>
          Fetch 500
        </button>
        <button type="button" disabled={!canUndo} onClick={() => history.undo()}>
          Undo
        </button>
        <button type="button" disabled={!canRedo} onClick={() => history.redo()}>
          Redo
        </button>
        <Backup app={app} name={account} attempt={attempt} />
      </div>
      <label>
        Search, in every tab
        <input type="search" value={query} onChange={(event) => setQuery(event.target.value)} />
      </label>
      <p>
        <output>{arrivals}</output> arrived since you signed in.{' '}
        <a href="./" target="_blank" rel="noopener">
          Open a second tab
        </a>
      </p>
      <MailList mails={mails} query={query} />
    </>
  );
}

/** Counts the mails that other tabs and workers add, without looking at the rest of the list. */
function useArrivals(mails: Mail[]): number {
  const [count, setCount] = useState(0);
  useEffect(
    () =>
      watchChanges(mails, (changes) => {
        const added = changes.filter(({ kind, path, isLocal }) => kind === 'add' && path.length === 1 && !isLocal);
        setCount((before) => before + added.length);
      }),
    [mails],
  );
  return count;
}
