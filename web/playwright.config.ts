import { defineConfig } from "@playwright/test";
import path from "node:path";

/** `cargo xtask web test` names the folder with the site and the fixtures. */
const built = process.env.WIDTHPOT_WEB ?? "../target/web";
const PORT = 8061;

export default defineConfig({
  testDir: "tests",
  outputDir: path.join(built, "test-results"),
  workers: 1,
  // The sound runs in real time, which a busy computer can miss. A pass on the second try is reported as flaky.
  retries: 1,
  timeout: 180_000,
  expect: { timeout: 20_000 },
  reporter: "list",
  forbidOnly: true,
  use: {
    // Under a path, as on most hosts.
    baseURL: `http://localhost:${PORT}/school/trainer/`,
    actionTimeout: 20_000,
    launchOptions: {
      executablePath: process.env.WIDTHPOT_CHROMIUM ?? "/usr/bin/chromium",
      args: ["--autoplay-policy=document-user-activation-required"],
    },
  },
  webServer: {
    command: `node serve.js "${path.join(built, "site")}" ${PORT}`,
    url: `http://localhost:${PORT}/`,
  },
  projects: [
    {
      name: "phone",
      testMatch: /(round|class)\.spec/,
      use: { viewport: { width: 360, height: 640 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true },
    },
    { name: "desktop", testMatch: /\.spec/, use: { viewport: { width: 1180, height: 760 } } },
    { name: "bench", testMatch: /bench\.ts/ },
  ],
});
