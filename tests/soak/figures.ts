import { SEED } from './plan.ts';

/** From the order to kill until a transaction that was started after the hub's end has resolved. */
function recoveryTimes(hubKills, deals) {
  const byTime = deals.toSorted((a, b) => a.at - b.at);
  const times = hubKills.map(
    ({ killedAt, endedAt }) => byTime.find(({ startedAt }) => startedAt > endedAt).at - killedAt,
  );
  return times.sort((a, b) => a - b);
}

export function figures({ mode, plan, fleet, ledger, seconds }) {
  const count = (field) =>
    [...new Set(plan.map((kill) => kill[field]))]
      .sort()
      .map((value) => `${plan.filter((kill) => kill[field] === value).length} ${value}`)
      .join(', ');
  const deals = ledger.all('deals');
  const notes = [...ledger.writers.values()].reduce((sum, writer) => sum + writer.notes, 0);
  // A read of the disk holds the next hub up.
  const times = recoveryTimes(
    fleet.hubKills.filter(({ disk }) => !disk),
    deals,
  );
  const reads = fleet.hubKills.filter(({ disk }) => disk);
  return [
    `${mode}, seed ${SEED}, ${seconds.toFixed(0)} s`,
    `${plan.length} kills: ${count('kind')}; ${fleet.hubsLostWithTabs} more hubs went with a tab`,
    `timing: ${count('when')}`,
    `${deals.length} transactions, ${ledger.all('saves').length} saves, ${notes} runs of plain writes`,
    `hub kill to next commit: median ${times[times.length >> 1] ?? '-'} ms, worst ${times.at(-1) ?? '-'} ms`,
    `disk read after ${reads.length} hub kills, ${reads.filter((each) => each.isUntouched).length} of them before the next hub wrote`,
  ].join('\n  ');
}
