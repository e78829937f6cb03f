// `cargo xtask bench web`. It prints figures beside their targets, and asserts none.

import fs from "node:fs";
import path from "node:path";
import { BUILT, fixtures, test } from "./visitor";
import { play } from "./worklet";

const verdict = (holds: boolean) => (holds ? "holds" : "MISSED");

test("download before the first sound", async ({ visitor, page, context }) => {
  let bytes = 0;
  context.on("request", (request) => {
    const file = path.join(BUILT, "site", new URL(request.url()).pathname.split("/").pop() || "index.html");
    bytes += fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  });
  await page.goto("./");
  await page.waitForTimeout(5000);
  // The tap starts further downloads, which the first sound must not need.
  const before = bytes;
  await context.route("**/*", (route) => route.abort());
  await visitor.press("Start lesson");
  await visitor.hears(true, false);
  console.log(
    `Before the first sound: ${(before / 1e6).toFixed(2)} MB (target 3, ${verdict(before <= 3e6)})`,
  );
});

test("the engine against native", async ({ page }) => {
  for (const [sound, { rate, settings, nanoseconds }] of fixtures().sounds.entries()) {
    let quickest = Infinity;
    for (let run = 0; run < 3; run++)
      quickest = Math.min(quickest, (await play(page, sound, rate, 120 * rate)).nanoseconds);
    const ratio = quickest / nanoseconds;
    const times = `${quickest.toFixed(0)} ns a frame in the worklet, ${nanoseconds.toFixed(0)} ns natively`;
    console.log(`${settings}: ${times}, ratio ${ratio.toFixed(2)} (target 2, ${verdict(ratio <= 2)})`);
  }
});
