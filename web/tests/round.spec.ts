// At both sizes: what every visitor does.

import { expect, test } from "./visitor";

test("one tap gives sound, and the check and the demonstration lead to a round and to Progress", async ({
  visitor,
  page,
}) => {
  await page.goto("./");
  await visitor.sees("Lesson 1 of 10");
  await visitor.look("start");
  await visitor.press("Start lesson");
  await visitor.hears(true, false);
  await visitor.look("check");
  await visitor.press("Yes");
  await visitor.hears(false, true);
  await visitor.press("Yes");
  await visitor.sees("This is 1°");
  await visitor.hears();
  await visitor.sees("This is 60°");
  await visitor.look("demonstration");
  await visitor.press("First question");
  await visitor.setPot(60);
  await visitor.look("question");
  await visitor.press("Submit");
  await expect(page.getByRole("status")).toContainText("Answer 60");
  await visitor.look("feedback");
  await visitor.press("Next question");
  await visitor.answer(2, 12, () => 60);
  // Each of the three widths comes four times.
  await visitor.sees("4 of 12 right");
  await visitor.hears(false, false);
  await visitor.look("summary");
  await visitor.press("Progress");
  await expect(page.locator(".report svg").first()).toBeVisible();
  await visitor.look("progress");
  await visitor.press("Setup");
  await visitor.look("setup");
});

test("a round goes on after a reload, and counts once", async ({ visitor, page }) => {
  await visitor.startLesson();
  await visitor.answer(1, 4);
  await visitor.press("Submit");
  await expect(visitor.button("Next question")).toBeVisible();
  await page.reload();
  await visitor.sees("You have answered 5 of 12 questions.");
  await visitor.press("Go on");
  await visitor.hears();
  await visitor.answer(6, 12);
  await visitor.press("Progress");
  await expect(page.getByRole("main")).toContainText("Rounds1Answers12");
});

test("it can be installed, and works offline with music that has not been played yet", async ({
  visitor,
  page,
  context,
}) => {
  await visitor.startLesson();
  await visitor.press("Setup");
  await visitor.sees("This page now works offline.");
  const manifest = await (await context.newCDPSession(page)).send("Page.getAppManifest");
  expect([manifest.errors, manifest.manifest.icons?.length, manifest.manifest.display]).toEqual([
    [],
    2,
    "kStandalone",
  ]);
  await context.setOffline(true);
  await context.route("**/*", (route) => route.abort());
  await page.reload();
  await visitor.press("Drills");
  await visitor.choose("Music", "Band");
  await visitor.look("drills");
  await visitor.press("Start", "Skip");
  await visitor.hears();
  await visitor.answer(1, 2);
});
