import type { Page } from "@playwright/test";
import { gunzipSync } from "node:zlib";
import fs from "node:fs";
import path from "node:path";
import { BUILT, fixture, onSite } from "./visitor";

/** Plays one of the fixtures' sounds through the site's own worklet, as fast as it can. */
export async function play(page: Page, sound: number, rate: number, frames: number) {
  await page.route("**/empty", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.route("**/code", (route) =>
    route.fulfill({ body: gunzipSync(fs.readFileSync(path.join(BUILT, "site", onSite("widthpot-")))) }),
  );
  for (const kind of ["load", "cue"]) {
    await page.route(`**/${kind}`, (route) => route.fulfill({ path: fixture(`${sound}.${kind}`) }));
  }
  await page.goto("empty");
  return page.evaluate(
    async ({ worklet, rate, frames }) => {
      const bytes = async (name: string) => new Uint8Array(await (await fetch(name)).arrayBuffer());
      const [code, load, cue] = await Promise.all(["code", "load", "cue"].map(bytes));
      const context = new OfflineAudioContext(2, frames, rate);
      await context.audioWorklet.addModule(worklet);
      const node = new AudioWorkletNode(context, "widthpot", {
        outputChannelCount: [2],
        processorOptions: { code },
      });
      node.connect(context.destination);
      node.port.postMessage({ load, cue });
      await new Promise((resolve) => (node.port.onmessage = resolve));
      const start = performance.now();
      const played = await context.startRendering();
      const nanoseconds = (1e6 * (performance.now() - start)) / frames;
      const text = (channel: number) =>
        JSON.stringify([...played.getChannelData(channel).subarray(0, 5 * rate)]);
      return { channels: [0, 1].map(text), nanoseconds };
    },
    { worklet: onSite("worklet-"), rate, frames },
  );
}
