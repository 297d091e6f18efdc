import { createUndo, type Undo } from 'arkstage';
import { type App, type Remote, startApp } from 'arkstage/host';
import { type Mail, migrations, openMails, version } from './mail.ts';
import type Server from './Server.ts';
import worker from './Server.ts?ability';

/** All that belongs to one account. None of it may be used once the app has stopped. */
export interface Session {
  account: string;
  app: App;
  mails: Mail[];
  history: Undo;
  server: Remote<Server>;
}

export async function startSession(account: string): Promise<Session> {
  const app = await startApp({
    bundleName: 'com.example.mail',
    abilities: { Server: { worker } },
    profile: account,
    version,
    migrations,
  });
  const mails = openMails();
  const { remote } = await app.startAbility<Server>({ abilityName: 'Server' }).catch(async (error) => {
    await app.stop();
    throw error;
  });
  return { account, app, mails, history: createUndo(mails), server: remote };
}
