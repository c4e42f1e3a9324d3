// Has Vite serve the parts that are built from Rust. A request for one is held until it is built, and a saved
// file builds again whatever it feeds.

import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, extname, join, relative, resolve } from "node:path";
import { normalizePath } from "vite";
import { launch, stopAll } from "../toolchain/background.js";
import { root, say } from "../toolchain/shell.js";
import { folderOf, PARTS, sourcesOf } from "./parts.js";
import { BuildQueue } from "./queue.js";
import { feeds } from "./sources.js";

const NAMES = Object.keys(PARTS);
const STEP = join(root, "scripts", "development", "step.js");
/** @type {Record<string, string>} */
const TYPES = { ".js": "text/javascript", ".wasm": "application/wasm" };

/** @param {string} address from the site's root */
const partAt = (address) => NAMES.find((name) => PARTS[name]?.paths.test(address));

/** @param {string} path */
const isBuilt = (path) => partAt(normalizePath(relative(root, path))) !== undefined;

/** @returns {import("vite").Plugin} */
export function development() {
  return {
    name: "development",
    apply: (_config, { command, isPreview }) => command === "serve" && !isPreview,
    enforce: "pre",
    configureServer,
    // Vite looks into each import. These may not exist yet, and `serve` answers for them in any case.
    resolveId(source, importer, options) {
      const path = source.startsWith(".") ? resolve(importer ?? root, "..", source) : join(root, source);
      if (!isBuilt(path)) return undefined;
      // Its scan for npm packages reads from the disk, but passes over what resolves to itself.
      const isScanning = "scan" in options && options.scan;
      return isScanning ? source : normalizePath(path);
    },
    load: (id) => (isBuilt(id) ? "" : undefined),
    transformIndexHtml: {
      order: "pre",
      // First, as the page's other scripts may be held.
      handler: () => [{ tag: "script", attrs: { type: "module", src: "/web/building.ts" }, injectTo: "head-prepend" }],
    },
  };
}

/** @param {import("vite").ViteDevServer} server */
function configureServer(server) {
  /** What each part was built from, unless its last build failed. @type {Map<string, string[]>} */
  const sources = new Map();
  const report = () => server.ws.send("dotglass:status", queue.status());

  /** @param {string} name */
  async function build(name) {
    const started = Date.now();
    const before = digest(folderOf(name));
    sources.delete(name);
    say(`Building the ${name}`);
    const ending = await launch([STEP, name], { isShown: true });
    if (!ending.succeeded) {
      if (!queue.isStopped) say(`The ${name} could not be built. Save a file to try again`);
      return ending;
    }
    sources.set(name, sourcesOf(name));
    say(`The ${name} is ready, after ${Math.round((Date.now() - started) / 1000)} s`);
    if (digest(folderOf(name)) !== before) server.ws.send("dotglass:changed", name);
    return ending;
  }

  const queue = new BuildQueue(NAMES, build, report);
  queue.request(NAMES);
  server.ws.on("dotglass:ask", report);
  server.watcher.on("all", (_event, path) => queue.request(NAMES.filter((name) => feeds(path, sources.get(name)))));
  server.middlewares.use((request, response, next) => serve(server, queue, request, response, next).catch(next));
  server.httpServer?.on("close", () => {
    queue.stop();
    stopAll();
  });
}

/**
 * @param {import("vite").ViteDevServer} server
 * @param {BuildQueue} queue
 * @param {import("node:http").IncomingMessage} request
 * @param {import("node:http").ServerResponse} response
 * @param {() => void} next
 */
async function serve(server, queue, request, response, next) {
  const path = new URL(request.url ?? "/", "http://localhost").pathname.slice(server.config.base.length);
  if (path === "frame.html") {
    const html = readFileSync(join(root, "web", "package", "frame.html"), "utf8");
    const status = `<script type="module" src="./web/building.ts"></script>`;
    response.writeHead(200, { "content-type": "text/html" }).end(html.replace("<script", `${status}<script`));
    return;
  }
  const name = partAt(path);
  if (!name) return next();

  await queue.whenUsable(name);
  const file = join(folderOf(name), basename(path));
  if (!existsSync(file)) return next();
  response.writeHead(200, { "content-type": TYPES[extname(file)], "cache-control": "no-store" });
  response.end(readFileSync(file));
}

/** @param {string} folder */
function digest(folder) {
  const hash = createHash("sha256");
  for (const file of existsSync(folder) ? readdirSync(folder) : []) hash.update(readFileSync(join(folder, file)));
  return hash.digest("hex");
}
