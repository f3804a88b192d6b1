/** Makes the page a phone's, and touches it through the browser's own input. Places are [x, y] in the page. */
export async function touchScreen(page) {
  const session = await page.context().newCDPSession(page);
  await session.send('Emulation.setTouchEmulationEnabled', { enabled: true, maxTouchPoints: 2 });
  // The events carry their own times, so a busy machine cannot turn a double tap into two taps.
  let timestamp = Date.now() / 1000;
  const send = (type, places, pause = 0.05) => {
    timestamp += pause;
    const touchPoints = places.map(([x, y], id) => ({ x, y, id }));
    return session.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp });
  };
  return {
    async tap(place, times = 1) {
      for (let n = 0; n < times; n++) {
        await send('touchStart', [place], n === 0 ? 1 : 0.1);
        await send('touchEnd', []);
      }
    },
    /** Each finger is a pair of places: from and to. */
    async swipe(...fingers) {
      const at = (share) => fingers.map(([from, to]) => from.map((x, axis) => x + share * (to[axis] - x)));
      await send('touchStart', at(0), 1);
      for (const share of [0.5, 1]) await send('touchMove', at(share));
      await send('touchEnd', [], 0.5);
    },
    async setScale(deviceScaleFactor) {
      await session.send('Emulation.setDeviceMetricsOverride', {
        ...page.viewportSize(),
        deviceScaleFactor,
        mobile: false,
      });
      // An emulated screen does not have the media queries looked at again, and this does.
      for (const reducedMotion of ['reduce', 'no-preference']) await page.emulateMedia({ reducedMotion });
    },
  };
}
