import { setTimeout as delay } from 'node:timers/promises';
import type { CDPSession } from 'playwright-core';

interface Reply {
  id?: number;
  error?: { message: string };
  result: { result: { value: unknown; objectId: string }; exceptionDetails?: object; data?: string };
}

export interface UnwatchedPage {
  evaluate<Result>(expression: string): Promise<Result>;
  until(condition: string): Promise<void>;
  pick(input: string, path: string): Promise<void>;
  press(key: string): Promise<void>;
  screenshot(): Promise<Buffer>;
}

/**
 * A page that Playwright does not attach to. In its own pages it turns on the network inspector, which keeps
 * hundreds of MB of answers in each worker, and those would count as the page's memory.
 */
export async function unwatchedPage(
  browser: CDPSession,
  url: string,
  size: { width: number; height: number },
): Promise<UnwatchedPage> {
  const { targetId } = await browser.send('Target.createTarget', { url: 'about:blank' });
  const { sessionId } = await browser.send('Target.attachToTarget', { targetId });
  const waiting = new Map<number | undefined, (reply: Reply) => void>();
  browser.on('Target.receivedMessageFromTarget', ({ message }) => {
    const reply = JSON.parse(message) as Reply;
    waiting.get(reply.id)?.(reply);
  });

  async function send(method: string, params: object): Promise<Reply['result']> {
    const id = waiting.size + 1;
    const reply = new Promise<Reply>((resolve) => waiting.set(id, resolve));
    const message = JSON.stringify({ id, method, params });
    await browser.send('Target.sendMessageToTarget', { sessionId, message });
    const { error, result } = await reply;
    if (error || result.exceptionDetails) throw new Error(JSON.stringify(error ?? result.exceptionDetails));
    return result;
  }

  const page: UnwatchedPage = {
    async evaluate<Result>(expression: string) {
      const { result } = await send('Runtime.evaluate', {
        expression,
        awaitPromise: true,
        returnByValue: true,
      });
      return result.value as Result;
    },
    async until(condition) {
      while (!(await page.evaluate(`Boolean(${condition})`))) await delay(50);
    },
    async pick(input, path) {
      const { result } = await send('Runtime.evaluate', { expression: `document.querySelector('${input}')` });
      await send('DOM.setFileInputFiles', { objectId: result.objectId, files: [path] });
    },
    async screenshot() {
      return Buffer.from((await send('Page.captureScreenshot', {})).data ?? '', 'base64');
    },
    async press(key) {
      await send('Input.dispatchKeyEvent', { type: 'keyDown', key });
    },
  };
  await send('Emulation.setDeviceMetricsOverride', { ...size, deviceScaleFactor: 1, mobile: false });
  await send('Page.navigate', { url });
  await page.until("window.amrscope && document.querySelector('input')");
  return page;
}
