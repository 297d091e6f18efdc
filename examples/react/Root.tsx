import { onError } from 'arkstage';
import { useWatch } from 'arkstage/react';
import { type FormEvent, type ReactNode, useEffect, useState } from 'react';
import { Inbox } from './Inbox.tsx';
import { type Session, startSession } from './session.ts';

/** Shows the inbox while an account's app runs, and the sign-in form once it has stopped, whichever tab stopped it. */
export function Root(): ReactNode {
  const [session, setSession] = useState<Session>();
  const [problem, setProblem] = useState('');
  const status = useWatch(() => session?.app.status);
  useEffect(() => onError(({ message }) => setProblem(message)), []);

  /** Shows why `work` has failed, if it does. */
  function attempt(work: () => Promise<unknown>): Promise<unknown> {
    setProblem('');
    return work().catch((error: Error) => setProblem(error.message));
  }

  return (
    <>
      {status?.reason === 'outdated' ? (
        <p role="alert">
          A newer version is open in another tab, so changes here are not saved. <a href="./">Reload</a>
        </p>
      ) : (
        problem && <p role="alert">{problem}</p>
      )}
      {session && status?.state !== 'stopped' ? (
        <Inbox session={session} attempt={attempt} />
      ) : (
        <SignIn
          wasErased={status?.reason === 'erased'}
          signIn={(account) => attempt(async () => setSession(await startSession(account)))}
        />
      )}
    </>
  );
}

function SignIn({ wasErased, signIn }: { wasErased: boolean; signIn(account: string): Promise<unknown> }): ReactNode {
  const [isBusy, setBusy] = useState(false);

  function submit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    setBusy(true);
    signIn(String(new FormData(event.currentTarget).get('account')).trim()).finally(() => setBusy(false));
  }

  return (
    <form onSubmit={submit}>
      <h1>Mail</h1>
      {wasErased && <p>You have been logged out, and this browser has none of that account's mail.</p>}
      <label>
        Account
        <input name="account" defaultValue="work" required pattern=".*\S.*" />
      </label>
      <button type="submit" disabled={isBusy}>
        Sign in
      </button>
    </form>
  );
}
