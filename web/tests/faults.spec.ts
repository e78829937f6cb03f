// Each gets a plain message and a way on.

import { unzipSync } from "fflate";
import { expect, setDeviceRate, test } from "./visitor";

test.use({ serviceWorkers: "block" });

test("a suspended context", async ({ visitor, page }) => {
  await visitor.startLesson();
  await visitor.hears();
  await page.evaluate(() => window.sound.context.suspend());
  await visitor.sees("The browser has stopped the sound.");
  await visitor.look("suspended");
  await visitor.press("Turn it on");
  await expect(page.getByRole("alert")).toBeEmpty();
  expect(await page.evaluate(() => window.sound.context.state)).toBe("running");
});

for (const [rate, played, message] of [
  [44_100, 44_100, "This device plays at 44.1 kHz. Widthpot adapts to that"],
  [192_000, 48_000, "This device plays at 192 kHz"],
  [16_000, 48_000, "telephone quality"],
] as const) {
  test(`a device at ${rate} Hz`, async ({ visitor, page }) => {
    await setDeviceRate(page, rate);
    await visitor.startLesson();
    await visitor.hears();
    expect(await page.evaluate(() => window.sound.context.sampleRate)).toBe(played);
    await visitor.press("Setup");
    await visitor.sees(message);
  });
}

for (const [feature, script] of [
  ["AudioWorkletNode", "Object.defineProperty(window, 'AudioWorkletNode', { get() {}, set() {} })"],
  ["WebAssembly with SIMD", "WebAssembly.validate = () => false"],
] as const) {
  test(`a browser without ${feature}`, async ({ visitor, page }) => {
    await page.addInitScript(script);
    await page.goto("./");
    await visitor.sees(`This browser lacks ${feature}`);
    await visitor.look("lack");
  });
}

test("a browser that stores nothing", async ({ visitor, context }) => {
  await context.route("**/session-*.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({
      response,
      body: `indexedDB.open = () => { throw new Error("denied") };${await response.text()}`,
    });
  });
  await visitor.startLesson();
  await visitor.answer(1, 2);
  await visitor.sees("does not let the page store anything");
  const logs = Object.values(unzipSync((await visitor.save("Export")).buffer));
  expect(logs.map((log) => Buffer.from(log).toString().trim().split("\n").length)).toEqual([3]);
});

test("a connection that breaks", async ({ visitor, context }) => {
  await context.route("**/quintet-*", (route) => route.abort());
  await visitor.startLesson();
  await visitor.sees("The music could not be fetched.");
  await context.unroute("**/quintet-*");
  await visitor.press("Try again");
  await visitor.hears();
});

test("a link that is cut off", async ({ visitor, page }) => {
  await page.goto("./#exercise=eNpLSS1O");
  await visitor.sees("it is cut off or damaged; copy the whole link");
  await visitor.press("OK", "Start lesson");
  await visitor.hears(true, false);
});

test("a double tap does not answer the next question", async ({ visitor }) => {
  await visitor.startLesson();
  await visitor.press("Submit");
  await visitor.page.waitForTimeout(400);
  await visitor.button("Next question").dblclick({ delay: 40 });
  await visitor.press("End round");
  await visitor.sees(/^\d of 1 right/);
});

test("a double tap does not end the round when the page moves under it", async ({ visitor, page }) => {
  await visitor.startLesson();
  await visitor.press("Submit");
  await page.waitForTimeout(400);
  const buttons = ["Next question", "End round"].map((name) => visitor.button(name).elementHandle());
  await page.evaluate(
    (all) => all.map((button, tap) => button.dispatchEvent(new MouseEvent("click", { detail: tap + 1 }))),
    await Promise.all(buttons),
  );
  await visitor.sees("Question 2 of");
  await visitor.answer(2, 2);
});
