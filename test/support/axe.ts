import axe from 'axe-core';

/** What axe finds serious or critical in the page as it is, or in a part of it: a line for each element. */
export async function barriersIn(page, selector = 'html') {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (part) => window.axe.run(part, { resultTypes: ['violations'], preload: false }),
    selector,
  );
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
