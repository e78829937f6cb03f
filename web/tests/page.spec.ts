// Keys, drills, songs and storage.

import { unzipSync } from "fflate";
import fs from "node:fs";
import { expect, onSite, test, Visitor } from "./visitor";

test("a round by keyboard alone is announced", async ({ visitor, page }) => {
  const [status, { keyboard }] = [page.getByRole("status"), page];
  await page.goto("./");
  await visitor.sees("Lesson 1 of 10");
  await keyboard.press("Enter");
  await visitor.hears(true, false);
  while (!(await page.locator(":focus").innerText()).includes("Skip")) await keyboard.press("Tab");
  await keyboard.press("Space");
  await expect(status).toContainText("Question 1 of 12");
  await visitor.hears();
  await keyboard.press("a");
  await expect(visitor.button("Answer")).toHaveAttribute("aria-pressed", "true");
  const pot = page.getByRole("slider", { name: "Width" });
  // It starts anywhere.
  await keyboard.press("ArrowLeft");
  await expect(pot).not.toHaveAttribute("aria-valuetext", "60°");
  for (const [key, width] of [
    ["ArrowLeft", 1],
    ["ArrowRight", 30],
    ["ArrowRight", 60],
  ] as const) {
    await keyboard.press(key);
    await expect(pot).toHaveAttribute("aria-valuetext", `${width}°`);
  }
  await pot.focus();
  for (const [key, width] of [
    ["ArrowDown", 30],
    ["Home", 1],
    ["ArrowUp", 30],
  ] as const) {
    await keyboard.press(key);
    await expect(pot).toHaveAttribute("aria-valuetext", `${width}°`);
  }
  await keyboard.press("Enter");
  await expect(status).toContainText(/Answer 30, Reference \d+/);
  await keyboard.press("Enter");
  await expect(status).toContainText("Question 2 of 12");
});

test("every drill sounds", async ({ visitor, page }) => {
  test.setTimeout(400_000);
  await page.goto("./");
  await visitor.press("Drills");
  await visitor.sees("Use a song of your own");
  const drills = await page.getByRole("combobox", { name: "Drill" }).getByRole("option").allInnerTexts();
  expect(drills.length).toBeGreaterThan(12);
  for (const drill of drills) {
    await visitor.choose("Drill", drill);
    await visitor.press("Start");
    await expect(visitor.button(/^(Skip|Pause)$/)).toBeVisible();
    if (await visitor.button("Skip").isVisible()) await visitor.press("Skip");
    await expect
      .poll(() => page.evaluate(() => Math.max(...window.sound.peaks())), { intervals: [50] })
      .toBeGreaterThan(1e-3);
    await visitor.look(`drill-${drill.replace(/\W+/g, "-")}`);
    await visitor.press(/^(End round|Done)$/);
    await visitor.hears(false, false);
    if (await visitor.button("Back to the start page").isVisible())
      await visitor.press("Back to the start page");
    await visitor.press("Drills");
  }
});

test("Find your head plays each head", async ({ visitor, page }) => {
  await page.goto("./");
  await visitor.press("Setup", "Find your head", "Start");
  await visitor.hears();
  for (const head of await visitor.button(/^Head \d/).all()) {
    await head.click();
    await visitor.hears();
  }
  await visitor.look("find-your-head");
  await visitor.press(/^Pick head/);
  await visitor.sees("not heard yet");
});

test("a song of one's own is split and kept, and one that cannot be decoded is named", async ({
  visitor,
  page,
}) => {
  await page.goto("./");
  await visitor.press("Drills");
  const bring = (name: string, buffer: Buffer) =>
    page.locator("main [type=file]").setInputFiles({ name, mimeType: "audio/ogg", buffer });
  await bring("<b>Mine.ogg", fs.readFileSync("../crates/files/assets/song.ogg"));
  const music = page.getByRole("combobox", { name: "Music" });
  await expect(music.locator(":checked")).toHaveText("<b>Mine.ogg");
  await bring("Locked.m4p", Buffer.from("not a song"));
  await visitor.sees("cannot decode Locked.m4p");
  await page.reload();
  await visitor.press("Drills");
  await expect(music.locator(":checked")).toHaveText("<b>Mine.ogg");
  await visitor.press("Start", "Skip");
  await visitor.hears();
  await visitor.answer(1, 1);
  await visitor.press("End round", "Progress");
  const logs = Object.values(unzipSync((await visitor.save("Export")).buffer));
  expect(Buffer.concat(logs).toString()).toContain(",<b>Mine.ogg (split),");
});

test("two tabs keep each other's answers, and an export opens in another browser", async ({
  visitor,
  page,
  context,
  browser,
}) => {
  const second = new Visitor(await context.newPage());
  await second.page.goto("./");
  await second.press("Drills", "Start", "Skip");
  await visitor.startLesson();
  for (const question of [1, 2]) {
    for (const tab of [visitor, second]) await tab.answer(question, question);
  }
  await visitor.press("End round", "Progress");
  await expect(page.getByRole("main")).toContainText(/Rounds2Days1.*Answers2.*Answers2/s);
  const zip = await visitor.save("Export");

  const other = new Visitor(await browser.newPage());
  await other.page.goto(page.url());
  await other.press("Progress");
  await other.look("progress-empty");
  for (const count of [2, 0]) {
    await other.page.locator("main [type=file]").setInputFiles(zip);
    await other.sees(`Added ${count} new rounds.`);
  }
  await other.page.reload();
  await other.press("Progress");
  await expect(other.page.getByRole("main")).toContainText(/Rounds2Days1.*Answers2.*Answers2/s);
  await other.page.close();
});

test("an update of the site arrives, and keeps the round", async ({ visitor, page, context }) => {
  await visitor.startLesson();
  await visitor.answer(1, 2);
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => undefined));
  const script = onSite("page-");
  await context.route("**/trainer/", async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replace(script, "page-new.js") });
  });
  await context.route("**/page-new.js", async (route) => {
    const response = await route.fetch({ url: route.request().url().replace("page-new.js", script) });
    await route.fulfill({ response, body: `${await response.text()};document.title="New"` });
  });
  await page.reload();
  await expect(page).toHaveTitle("New");
  await visitor.sees("You have answered 2 of 12 questions.");
});

test("a headphone correction is refused by its line, or drawn and kept", async ({ visitor, page }) => {
  const load = async (text: string) => {
    await visitor.press("Setup");
    const file = { name: "<Mine> ParametricEQ.txt", mimeType: "text/plain", buffer: Buffer.from(text) };
    await page.getByRole("dialog").locator("input[type=file]").setInputFiles(file);
  };
  await visitor.startLesson();
  await load("Preamp: -3 dB\nInclude: other.txt");
  await visitor.sees("line 2: it names another file");
  await visitor.press("OK");
  await load(
    "Preamp: -6 dB\nFilter: ON LSC Fc 105 Hz Gain 6 dB Q 0.7\nFilter: ON PK Fc 3000 Hz Gain -4 dB Q 2",
  );
  await page.getByRole("combobox", { name: "Amount" }).selectOption("75 %");
  await visitor.look("correction");
  await visitor.press("Done");
  await visitor.hears();
  await visitor.answer(1, 1);
  await page.reload();
  await visitor.press("Setup");
  await visitor.sees("<Mine> ParametricEQ");
  await expect(page.getByRole("switch", { name: "Correction" })).toBeChecked();
});
