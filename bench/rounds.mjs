export const ROUNDS = Number(process.env.ROUNDS ?? 11);
/** Multiplies the size of the data, in `save` and in the suite for large data. */
export const SCALE = Number(process.env.SCALE ?? 1);

export const median = (figures) => figures.toSorted((a, b) => a - b)[figures.length >> 1];

/** Calls each sampler once a round, starting each round with another, and gives the samples of each. */
export async function interleave(samplers, rounds = ROUNDS) {
  const samples = samplers.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (let turn = 0; turn < samplers.length; turn++) {
      const index = (round + turn) % samplers.length;
      samples[index].push(await samplers[index]());
    }
  }
  return samples;
}

/** Keeps a tab open for each setup, and gives its samples after one to warm up. */
export async function sampleTabs(browser, setups, rounds = ROUNDS) {
  const tabs = [];
  for (const setup of setups) tabs.push(await browser.open(...setup));
  const samplers = tabs.map(({ sample }) => sample);
  await interleave(samplers, 1);
  const samples = await interleave(samplers, rounds);
  for (const tab of tabs) await tab.close();
  return samples;
}

/** Opens a new tab for every sample, and gives the median of each of the setups' figures. */
export async function mediansInFreshTabs(browser, setups) {
  const samplers = setups.map((setup) => async () => {
    const tab = await browser.open(...setup);
    return tab.sample().finally(tab.close);
  });
  return (await interleave(samplers)).map((samples) =>
    Object.fromEntries(Object.keys(samples[0]).map((name) => [name, median(samples.map((each) => each[name]))])),
  );
}
