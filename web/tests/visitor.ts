// A visitor's hands and ears.

import { test as base, expect, type Page } from "@playwright/test";
import type axe from "axe-core";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";

declare global {
  interface Window {
    axe: typeof axe;
    /** In place of the number of the visit. */
    seed?: number;
    /** The page's own context, and the peak that it has lately played in each channel. */
    sound: { context: AudioContext; peaks: () => number[] };
  }
}

export const BUILT = process.env.WIDTHPOT_WEB ?? "../target/web";

export function onSite(start: string): string {
  return fs.readdirSync(path.join(BUILT, "site")).find((name) => name.startsWith(start))!;
}

export const fixture = (name: string) => path.join(BUILT, "fixtures", name);
export const fixtures = () =>
  JSON.parse(fs.readFileSync(fixture("fixtures.json"), "utf8")) as {
    sounds: { rate: number; settings: string; corrected: boolean; frames: number; nanoseconds: number }[];
    round: { seed: number; link: string; log: string };
  };

function listen(): void {
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(context: AudioContext, name: string, options: AudioWorkletNodeOptions) {
      super(context, name, options);
      const splitter = this.connect(new ChannelSplitterNode(context, { numberOfOutputs: 2 }));
      const meters = [0, 1].map(
        (channel) => splitter.connect(new AnalyserNode(context), channel) as AnalyserNode,
      );
      const peak = (meter: AnalyserNode) => {
        const samples = new Float32Array(meter.fftSize);
        meter.getFloatTimeDomainData(samples);
        return Math.max(...samples.map(Math.abs));
      };
      window.sound = { context, peaks: () => meters.map(peak) };
    }
  } as typeof AudioWorkletNode;
}

/** Each visit gets other questions, and each run of a test the same. */
function seed(): void {
  crypto.getRandomValues = (() => {
    const visit = Number(localStorage.getItem("visits")) + 1;
    localStorage.setItem("visits", String(visit));
    return new Uint32Array([0, window.seed ?? visit]);
  }) as typeof crypto.getRandomValues;
}

export class Visitor {
  /** When a press last led on to another screen. */
  private ledOn = 0;

  constructor(readonly page: Page) {}

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name, exact: true });
  }

  async press(...names: (string | RegExp)[]): Promise<void> {
    for (const name of names) {
      const button = this.button(name);
      // The page ignores the second half of a double tap, on whichever button it lands.
      await this.page.waitForTimeout(Math.max(0, this.ledOn + 320 - Date.now()));
      const leadsOn = await button.evaluate((own) => own.matches(".main, .choice"));
      await (base.info().project.use.hasTouch ? button.tap() : button.click());
      if (leadsOn) this.ledOn = Date.now();
    }
  }

  sees(text: string | RegExp) {
    return expect(
      this.page.getByText(text).and(this.page.locator(":not([role=status])")).first(),
    ).toBeVisible();
  }

  choose(field: string, label: string) {
    return this.page.getByRole("combobox", { name: field, exact: true }).selectOption({ label });
  }

  /** Which of the two channels sound. */
  hears(left = true, right = true) {
    const sounding = () => this.page.evaluate(() => window.sound.peaks().map((peak) => peak > 1e-3));
    return expect.poll(sounding, { intervals: [50] }).toEqual([left, right]);
  }

  async startLesson(): Promise<void> {
    await this.page.goto("./");
    await this.press("Start lesson", "Skip");
  }

  /** Answers these questions of a round with feedback. `width` gives the pot's place, and by default it stays. */
  async answer(first: number, last: number, width?: (question: number) => number): Promise<void> {
    for (let question = first; question <= last; question++) {
      await this.sees(`Question ${question} of`);
      if (width) await this.setPot(width(question));
      for (const name of ["Submit", /Next question|See summary/]) {
        await expect(this.button(name)).toBeEnabled();
        await this.button(name).press("Enter");
      }
    }
  }

  async setPot(width: number): Promise<void> {
    await expect(this.button("Submit")).toBeEnabled();
    const pot = this.page.locator("#pot");
    const box = (await pot.boundingBox())!;
    const position = { x: 14 + ((width - 1) / 59) * (box.width - 28), y: box.height / 2 };
    await (base.info().project.use.hasTouch ? pot.tap({ position }) : pot.click({ position }));
    await expect(pot).toHaveAttribute("aria-valuetext", `${width}°`);
  }

  async save(button: string): Promise<{ name: string; mimeType: string; buffer: Buffer }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return {
      name: download.suggestedFilename(),
      mimeType: "text/csv",
      buffer: fs.readFileSync(await download.path()),
    };
  }

  /** Keeps a screenshot, and checks that nothing sticks out and that axe finds nothing serious. */
  async look(name: string): Promise<void> {
    const file = path.join(BUILT, "screenshots", `${base.info().project.name}-${name}.png`);
    await this.page.screenshot({ path: file, fullPage: true });
    await this.page.evaluate(
      fs.readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"),
    );
    const { violations } = await this.page.evaluate(() => window.axe.run({ preload: false }));
    const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
    expect(serious.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`))).toEqual([]);
    const width = await this.page.evaluate(() => document.documentElement.scrollWidth);
    expect(width).toBeLessThanOrEqual(this.page.viewportSize()!.width);
  }
}

/** Every test also checks that nothing throws, and that the page only ever fetches its own files. */
export const test = base.extend<{ visitor: Visitor }>({
  visitor: async ({ page, context, baseURL }, use) => {
    const faults: string[] = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => {
      const isOwn = request.url().startsWith(baseURL!) || /^(data|blob):/.test(request.url());
      if (!isOwn || request.method() !== "GET") faults.push(request.url());
    });
    await context.addInitScript(listen);
    await context.addInitScript(seed);
    await use(new Visitor(page));
    expect(faults).toEqual([]);
  },
});

export { expect };

/** Headless Chromium's own is 44.1 kHz. */
export async function setDeviceRate(page: Page, rate: number): Promise<void> {
  await page.addInitScript((sampleRate) => {
    window.AudioContext = class extends AudioContext {
      constructor(options?: AudioContextOptions) {
        super({ sampleRate, ...options });
      }
    };
  }, rate);
}
