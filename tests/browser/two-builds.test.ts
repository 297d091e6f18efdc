import { expect } from 'vitest';
import { test } from './support/browser.ts';

/** Loads a build, in which a mail has these defaults and its inbox that owner. */
function load({ kept, ObservedV2, onError, PersistenceV2, saved, Trace, Type }, { mail, owner }) {
  const define = (name, defaults) => {
    const type = class {
      constructor() {
        Object.assign(this, structuredClone(defaults));
      }
    };
    for (const field of Object.keys(defaults)) Trace(type.prototype, field);
    return ObservedV2(Object.defineProperty(type, 'name', { value: name }));
  };
  const Inbox = define('Inbox', { owner, mails: [] });
  Object.assign(kept, { Mail: define('Mail', mail), codes: [] });
  Type(kept.Mail)(Inbox.prototype, 'mails');
  onError(({ code }) => kept.codes.push(code));
  kept.inbox = PersistenceV2.connect(Inbox, () => new Inbox());
  return saved();
}

test('an old tab hears that a field was retyped, and its items get the fields of the new one', async ({ browser }) => {
  const [old, next] = [await browser.tab(), await browser.tab()];
  await old.run(load, { mail: { subject: '' }, owner: 'Ada' });
  await next.run(({ synced }) => synced());
  await next.run(load, { mail: { subject: '', labels: ['new'] }, owner: { name: '' } });
  await old.run(({ kept, revive, synced }) => {
    kept.inbox.mails.push(...revive(kept.Mail, [{ subject: 'Tea' }, {}]));
    return synced();
  });

  const look = ({ kept, synced }) => synced().then(() => [kept.codes, JSON.parse(JSON.stringify(kept.inbox.mails))]);
  const mails = ['Tea', ''].map((subject) => ({ subject, labels: ['new'] }));
  expect(await next.run(look)).toEqual([[140107], mails]);
  await next.run(({ synced }) => synced());
  expect(await old.run(look)).toEqual([[9900023], mails]);
});
