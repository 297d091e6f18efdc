import { UIAbility } from 'arkstage';
import { openMails, parseSender } from './mail.ts';

const SENDERS = ['Billing <billing@example.com>', 'Support <support@example.com>', 'Travel <travel@example.org>'];
const TOPICS = ['Invoice', 'Ticket', 'Booking', 'Reminder', 'Receipt'];

const mails = openMails();

/** Stands in for a mail server. It runs in a worker, and knows nothing of React. */
export default class Server extends UIAbility {
  deliver(count: number): void {
    const arrivals = Array.from({ length: count }, (_, n) => {
      const number = mails.length + count - n;
      const subject = `${TOPICS[number % TOPICS.length]} ${number}`;
      const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
      return { id, from: parseSender(SENDERS[number % SENDERS.length]), subject, isStarred: false };
    });
    mails.unshift(...arrivals);
  }
}
