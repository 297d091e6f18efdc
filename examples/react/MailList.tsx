import type { Snapshot } from 'arkstage';
import { useSnapshot } from 'arkstage/react';
import { memo, type ReactNode } from 'react';
import type { Mail } from './mail.ts';

export function MailList({ mails, query }: { mails: Mail[]; query: string }): ReactNode {
  const all = useSnapshot(() => mails);
  const words = query.toLowerCase();
  const shown = all.filter(({ from, subject }) => `${from.name} ${subject}`.toLowerCase().includes(words));
  if (!shown.length) return <p>{all.length ? 'No mail matches.' : 'No mail yet.'}</p>;
  return (
    <ul>
      {shown.map((mail) => (
        <Row key={mail.id} mail={mail} mails={mails} />
      ))}
    </ul>
  );
}

/** It draws a snapshot, so it renders again only when its own mail changes. It writes to the stored list. */
const Row = memo(function Row({ mail, mails }: { mail: Snapshot<Mail>; mails: Mail[] }): ReactNode {
  /** Another tab may have deleted the mail since it was drawn. */
  function change(edit: (index: number) => unknown): void {
    const index = mails.findIndex(({ id }) => id === mail.id);
    if (index >= 0) edit(index);
  }

  return (
    <li>
      <input
        type="checkbox"
        aria-label={`Star ${mail.subject}`}
        checked={mail.isStarred}
        onChange={({ target }) => change((index) => Object.assign(mails[index], { isStarred: target.checked }))}
      />
      <b title={mail.from.address}>{mail.from.name}</b>
      <span>{mail.subject}</span>
      <button
        type="button"
        aria-label={`Delete ${mail.subject}`}
        onClick={() => change((index) => mails.splice(index, 1))}
      >
        Delete
      </button>
    </li>
  );
});
