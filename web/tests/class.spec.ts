// At both sizes: from a teacher's link to the gradebook.

import { zipSync } from "fflate";
import jsQR from "jsqr";
import { expect, test, Visitor } from "./visitor";

const NAMES = [
  "=1+1",
  "<img src=x>",
  "Zoë; “Z”, jr",
  ...Array.from({ length: 22 }, (_, index) => `Student ${index + 4}`),
];

test("a class of 25", async ({ visitor: teacher, page, context }) => {
  test.setTimeout(900_000);
  await page.goto("./");
  await teacher.press("Teach");
  await page.getByRole("textbox", { name: "Name", exact: true }).fill("Week <1>");
  await page.getByRole("textbox", { name: "Instructions" }).fill("Listen to the outer edges.");
  await teacher.choose("Music", "Band");
  await teacher.choose("Questions", "5");
  await page.getByRole("combobox", { name: "To pass" }).selectOption("2");
  await expect(page.getByRole("combobox", { name: "To pass" }).locator(":checked")).toHaveText(/^2 of 5/);
  const link = await page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  await teacher.look("teach");
  const pixels = await page.getByRole("img", { name: "QR code" }).evaluate((image: HTMLImageElement) => {
    const canvas = new OffscreenCanvas(400, 400).getContext("2d")!;
    canvas.drawImage(image, 0, 0, 400, 400);
    return btoa(
      Array.from(canvas.getImageData(0, 0, 400, 400).data, (byte) => String.fromCharCode(byte)).join(""),
    );
  });
  expect(jsQR(new Uint8ClampedArray(Buffer.from(pixels, "base64")), 400, 400)?.data).toBe(link);

  // They take turns on a school's computer. The last one stops early.
  const student = new Visitor(await context.newPage());
  await student.page.goto(link);
  const files = [];
  for (const name of NAMES) {
    await student.sees("Listen to the outer edges.");
    await student.page.getByRole("main").getByRole("textbox", { name: "Your name" }).fill(name);
    await expect(student.button("Start")).toBeEnabled();
    if (name === NAMES[0]) await student.look("link");
    await student.press("Start", "Skip");
    const isLast = name === NAMES.at(-1);
    await student.answer(1, isLast ? 2 : 5);
    if (isLast) await student.press("End round");
    files.push(await student.save("Save the file to hand in"));
    if (name === NAMES[0]) await student.look("hand-in");
    await student.press("Back to the start page");
  }
  const references = files.slice(3, -1).map(({ buffer }) => {
    const [headings, ...rows] = buffer
      .toString()
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    return rows.map((row) => row[headings!.indexOf("reference")]);
  });
  expect(new Set(references.map((own) => own.toSorted().join())).size).toBe(1);
  expect(new Set(references.map(String)).size).toBeGreaterThan(3);

  await student.page.close();
  const zip = zipSync(
    Object.fromEntries(files.slice(10).map(({ name, buffer }) => [`class/${name}`, buffer])),
  );
  await page
    .locator("main [type=file]")
    .setInputFiles([
      ...files.slice(0, 12),
      { name: "All.zip", mimeType: "application/zip", buffer: Buffer.from(zip) },
      { name: "Broken.csv", mimeType: "text/csv", buffer: Buffer.from([0, 159, 146, 150]) },
    ]);
  await teacher.sees(/^Broken.csv: /);
  await teacher.sees("not an exam");
  const rows = page.locator(".report table").first().getByRole("row");
  await expect(rows).toHaveCount(26);
  await expect(rows.filter({ hasText: "<img src=x>" })).toHaveCount(1);
  await expect(rows.filter({ hasText: "Student 25" })).toContainText("2 of 5");
  await teacher.look("class");
  const gradebook = (await teacher.save("Save the gradebook")).buffer.toString();
  expect(gradebook.trim().split("\n")).toHaveLength(26);
  expect(gradebook).toContain("'=1+1");
  expect(gradebook).toContain('"Zoë; “Z”, jr"');
});
