// Runs the session away from the page, as some of its steps are slow, and fetches and stores for it.

import { download } from "../assets";
import type { ToPage, ToWorker } from "../messages";
import { type Bytes, type Exports, instantiate, write } from "../module";
import type { Command, Reply, Request } from "../protocol";
import { type Change, Storage } from "./storage";

const RESULTS = "results/";
/** The session answers these with nothing, as more of their kind may follow. */
const UNANSWERED: Command["type"][] = ["Stored", "Import", "HandedIn"];

let module: Exports;
let handled = 0;
let last = Promise.resolve();
let isWorkDue = false;
const fetching = new Set<string>();
const failed = new Set<string>();
const storage = new Storage((changes) =>
  inTurn(async () => {
    await takeUp(changes);
    await handle({ type: "Tick" });
  }),
);

function post(message: ToPage, transfer: Transferable[] = []): void {
  self.postMessage(message, transfer);
}

function inTurn(task: () => Promise<void> | void): void {
  last = last.then(task).catch((error) => post({ kind: "crash", cause: String(error) }));
}

function request(command: Command, bytes: Uint8Array, heard: number): [Reply, Bytes[]] {
  const now = new Date();
  const request: Request = { command, heard, now: now.getTime() / 1000, zone: -60 * now.getTimezoneOffset() };
  // Half of an emoji, as a cut or a paste can leave it, is not valid JSON for Rust. The coders replace it.
  const whole = (_: string, value: unknown) =>
    typeof value === "string" ? new TextDecoder().decode(new TextEncoder().encode(value)) : value;
  const json = new TextEncoder().encode(JSON.stringify(request, whole));
  write(module, json, bytes);
  const [reply, ...attachments] = Array.from({ length: module.request(json.length) }, (_, index) =>
    new Uint8Array(module.memory.buffer, module.output(index) >>> 0, module.output_length(index)).slice(),
  );
  return [JSON.parse(new TextDecoder().decode(reply)) as Reply, attachments];
}

async function handle(command: Command, bytes = new Uint8Array(), heard = 0): Promise<void> {
  const [reply, attachments] = request(command, bytes, heard);
  if (UNANSWERED.includes(command.type)) return;
  const attached = (place: number | null) => (place === null ? null : (attachments[place] ?? null));
  const [load, cue] = [attached(reply.load), attached(reply.cue)];
  if (cue) post({ kind: "sound", sound: { load, cue } }, load ? [load.buffer] : []);
  // An answer is stored before its result is shown.
  if (reply.writes.length > 0)
    await storage.write(reply.writes.map(([key, place]) => [key, attached(place)]));
  const lacksFile = reply.wanted.some((path) => failed.has(path));
  post({ kind: "view", view: reply.view, handled, isStored: storage.isWorking, lacksFile });
  // The most pressing file has the line to itself.
  reply.wanted.slice(0, fetching.size > 0 ? 0 : 1).forEach(fetchForSession);
  if (reply.has_work && !isWorkDue) {
    isWorkDue = true;
    // The page's commands come first.
    setTimeout(() =>
      inTurn(() => {
        isWorkDue = false;
        return handle({ type: "Work" });
      }),
    );
  }
}

function fetchForSession(path: string): void {
  if (failed.has(path)) return;
  fetching.add(path);
  const arrived = (bytes?: Bytes) =>
    inTurn(() => {
      fetching.delete(path);
      if (!bytes) failed.add(path);
      return handle(bytes ? { type: "Fetched", path } : { type: "Tick" }, bytes);
    });
  download(path).then(arrived, () => arrived());
}

async function takeUp(changes: Change[]): Promise<void> {
  for (const [key, bytes] of changes) await handle({ type: "Stored", key }, bytes ?? undefined);
}

async function receive(message: ToWorker): Promise<void> {
  switch (message.kind) {
    case "code":
      module = instantiate(message.code);
      return takeUp(await storage.read());
    case "command":
      handled += 1;
      return handle(message.command, message.bytes, message.heard);
    case "retry":
      failed.clear();
      return handle({ type: "Tick" });
    case "export": {
      const logs = [...storage.files].filter(([key]) => key.startsWith(RESULTS));
      post({
        kind: "export",
        logs: Object.fromEntries(logs.map(([key, bytes]) => [key.slice(RESULTS.length), bytes])),
      });
    }
  }
}

// Another tab may write before the module is here, and that has to wait.
inTurn(
  () =>
    new Promise((resolve) => {
      self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
        self.onmessage = ({ data }: MessageEvent<ToWorker>) => inTurn(() => receive(data));
        resolve(receive(data));
      };
    }),
);
