// The browser against the native program.

import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, fixture, fixtures, setDeviceRate, test } from "./visitor";
import { play } from "./worklet";

test("the worklet plays what `render` writes, to −90 dB", async ({ page }) => {
  for (const [sound, { rate, settings, frames, corrected }] of fixtures().sounds.entries()) {
    const file = fixture(`${sound}-rendered.wav`);
    fs.rmSync(file, { force: true });
    const options = settings.split(" ").flatMap((setting) => ["--set", setting]);
    if (corrected) options.push("--headphones", fixture("correction.txt"));
    execFileSync(process.env.WIDTHPOT_PROGRAM!, ["render", fixture(`${sound}.wav`), ...options, "-o", file]);
    const wav = fs.readFileSync(file);
    const data = wav.indexOf("data") + 8;
    let [signal, error] = [0, 0];
    for (const [channel, text] of (await play(page, sound, rate, frames)).channels.entries()) {
      for (const [frame, played] of (JSON.parse(text) as number[]).entries()) {
        const rendered = wav.readFloatLE(data + 8 * frame + 4 * channel);
        signal = Math.max(signal, Math.abs(rendered));
        error = Math.max(error, Math.abs(played - rendered));
      }
    }
    const db = 20 * Math.log10(error / signal);
    console.log(`${settings} at ${rate} Hz: the largest difference is ${db.toFixed(0)} dB under the peak`);
    expect(signal).toBeGreaterThan(0.05);
    expect(db).toBeLessThan(-90);
  }
});

test("the same seed and answers give the same log rows", async ({ visitor, page }) => {
  const { seed, link, log } = fixtures().round;
  await setDeviceRate(page, 48_000);
  await page.addInitScript(`window.seed = ${seed}`);
  await page.goto(link.slice(link.indexOf("#")));
  await page.getByRole("main").getByRole("textbox", { name: "Your name" }).fill("Ada");
  await visitor.press("Start", "Skip");
  const rows = (csv: string) => {
    const [headings, ...rows] = csv
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    // What the clock decides cannot be the same.
    const untimed = (row: string[]) =>
      headings!
        .map((name, place) => [name, row[place]] as const)
        .filter(([name]) => !/time|seconds|zone/.test(name));
    return rows.map((row) => Object.fromEntries(untimed(row)));
  };
  await visitor.answer(1, 6, (question) => Number(rows(log)[question - 1]!.answer));
  expect(rows((await visitor.save("Save the file to hand in")).buffer.toString())).toEqual(rows(log));
});
