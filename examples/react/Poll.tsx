import type { Remote } from 'arkstage/host';
import { useStorageLink, useWatch } from 'arkstage/react';
import type { ReactNode } from 'react';
import type Crowd from './Crowd.ts';
import { CHOICES, vote } from './voting.ts';

export function Poll({ crowd }: { crowd: Remote<Crowd> }): ReactNode {
  const [question, setQuestion] = useStorageLink('question', 'What is for lunch?');
  const [choices] = useStorageLink('choices', CHOICES);
  const total = useWatch(() => choices.reduce((sum, { votes }) => sum + votes, 0));

  return (
    <>
      <h1>One poll for every tab</h1>
      <label>
        Question
        <input value={question} onChange={(event) => setQuestion(event.target.value)} />
      </label>
      <ul>
        {choices.map(({ name, votes }) => (
          <li key={name}>
            <span>
              {name} <output>{votes}</output>
            </span>
            <button type="button" onClick={() => vote(name)}>
              Vote
            </button>
            <button type="button" onClick={() => crowd.voteFor(name, 100)}>
              100 from a worker
            </button>
          </li>
        ))}
      </ul>
      <p>
        Votes so far: <output>{total}</output>.{' '}
        <a href="./" target="_blank" rel="noopener">
          Open a second tab
        </a>
      </p>
    </>
  );
}
