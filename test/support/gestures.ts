/** The page's coordinates of a place in an element, given as shares of its size from the top left. */
export async function placeIn(locator, [x, y] = [0.5, 0.5]) {
  await locator.scrollIntoViewIfNeeded();
  const box = await locator.boundingBox();
  return [box.x + x * box.width, box.y + y * box.height];
}

export async function clickIn(locator, place) {
  await locator.page().mouse.click(...(await placeIn(locator, place)));
}

/** Drags from the middle of an element by so many pixels. */
export async function dragBy(locator, dx, dy) {
  const { mouse } = locator.page();
  const [x, y] = await placeIn(locator);
  await mouse.move(x, y);
  await mouse.down();
  await mouse.move(x + dx, y + dy, { steps: 3 });
  await mouse.up();
}

export async function typeInto(page, name, text) {
  await page.getByRole('textbox', { name, exact: true }).fill(text);
  await page.keyboard.press('Enter');
}
