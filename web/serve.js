// `node serve.js SITE PORT` serves a folder to this computer alone, as the plainest static host would.

import fs from "node:fs/promises";
import http from "node:http";
import path from "node:path";
import process from "node:process";

const [site = "", port = ""] = process.argv.slice(2);
/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".txt": "text/plain; charset=utf-8",
};

http
  .createServer((request, response) => {
    // The site is one flat folder, so it is served under every path.
    const name = /[\w.-]*$/.exec((request.url ?? "").replace(/\?.*/, ""))?.[0] || "index.html";
    const type = TYPES[path.extname(name)] ?? "application/octet-stream";
    fs.readFile(path.join(site, name)).then(
      (content) => response.writeHead(200, { "Content-Type": type }).end(content),
      () => response.writeHead(404).end(),
    );
  })
  .on("error", (error) => {
    process.stderr.write(`The site cannot be served: ${error.message}\n`);
    process.exitCode = 1;
  })
  .listen(Number(port), "localhost", () =>
    process.stdout.write(`Open http://localhost:${port}/ (Ctrl+C ends this)\n`),
  );
