/** Playwright and Puppeteer agree on this much. */
export async function openTab(browser, url: string) {
  const page = await browser.newPage();
  await page.goto(url);
  return () => page.close();
}
