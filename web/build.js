// Bundles the page. `node build.js PARTS SITE` writes the folder SITE, from the files that xtask has put into PARTS.

import { build } from "esbuild";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import process from "node:process";
import { gzipSync } from "node:zlib";

const [parts = "", site = ""] = process.argv.slice(2);
/** @type {Record<string, string>} */
const files = {};

/**
 * Names the file by its content, so that no cache can mix two versions of the site.
 * @param {string} name
 * @param {string | Uint8Array} content
 */
function add(name, content) {
  const isPacked = /\.(wasm|hrir)$/.test(name);
  const hash = createHash("sha256").update(content).digest("hex").slice(0, 10);
  const own = name
    .replaceAll("/", "-")
    .replace(/\.\w+$/, (ending) => `-${hash}${ending}${isPacked ? ".gz" : ""}`);
  fs.writeFileSync(path.join(site, own), isPacked ? gzipSync(content, { level: 9 }) : content);
  files[name] = own;
}

/**
 * It knows the names of all files that were added before it.
 * @param {string} entry
 */
async function bundle(entry) {
  const { outputFiles } = await build({
    entryPoints: [`src/${entry}`],
    bundle: true,
    minify: true,
    target: ["chrome110", "firefox115", "safari16.4"],
    define: { FILES: JSON.stringify(files) },
    loader: { ".woff2": "file" },
    outdir: site,
    write: false,
  });
  for (const font of outputFiles.filter((file) => file.path.endsWith(".woff2"))) {
    fs.writeFileSync(font.path, font.contents);
    files[path.basename(font.path)] = path.basename(font.path);
  }
  return outputFiles.find((file) => /\.(js|css)$/.test(file.path))?.text ?? "";
}

fs.rmSync(site, { recursive: true, force: true });
fs.mkdirSync(site, { recursive: true });
for (const name of fs.readdirSync(parts, { recursive: true, encoding: "utf8" }).sort()) {
  const file = path.join(parts, name);
  if (fs.statSync(file).isFile()) add(name.replaceAll(path.sep, "/"), fs.readFileSync(file));
}
add("worklet.js", await bundle("worklet/main.ts"));
add("session.js", await bundle("worker/session.ts"));
add("style.css", await bundle("page/style.css"));
add("page.js", await bundle("page/main.tsx"));

const page = fs
  .readFileSync("src/page/index.html", "utf8")
  .replace(/\{([\w.-]+)\}/g, (_, name) => files[String(name)] ?? "");
fs.writeFileSync(path.join(site, "index.html"), page);
// The copy for offline use. Some hosts redirect an address that ends in .html.
add("index.page", page);
const colour = /"theme-color" content="(#\w+)"/.exec(page)?.[1];
const icons = [192, 512].map((size) => ({
  src: files[`icon-${size}.png`],
  sizes: `${size}x${size}`,
  type: "image/png",
}));
const manifest = {
  name: "Widthpot",
  start_url: "./",
  display: "standalone",
  background_color: colour,
  theme_color: colour,
  icons,
};
fs.writeFileSync(path.join(site, "app.webmanifest"), JSON.stringify(manifest));
fs.writeFileSync(path.join(site, "offline.js"), await bundle("worker/offline.ts"));
