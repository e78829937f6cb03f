import { type ComponentChild, render } from "preact";
import { App, Failure } from "./app";
import { dropped, readLogs } from "./files";
import { chooseSong } from "./song";
import { lack, Trainer } from "./trainer";

/** The rest of the site is fetched after the first sound, or after this long without one. */
const OFFLINE_AFTER_MS = 15_000;
const FEATURES = ["WebAssembly", "AudioWorkletNode", "Worker", "BroadcastChannel", "HTMLDialogElement"];

function show(content: ComponentChild): void {
  if (content) document.getElementById("loading")?.remove();
  render(content, document.getElementById("app")!);
}

function start(): void {
  let isKeeping = false;
  const keepForOffline = () => {
    if (isKeeping || !("serviceWorker" in navigator)) return;
    isKeeping = true;
    // A private window may refuse it, and the page then works online.
    navigator.serviceWorker.register("offline.js").catch(() => undefined);
    void navigator.serviceWorker.ready.then(() => trainer.set({ worksOffline: true }));
  };
  const trainer: Trainer = new Trainer(() => {
    const { view, failure } = trainer.state;
    show((view || failure) && <App trainer={trainer} />);
    if (view?.train?.answered) keepForOffline();
  });
  setTimeout(keepForOffline, OFFLINE_AFTER_MS);
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    const tab = trainer.state.view?.tab;
    void dropped(event.dataTransfer).then((files) => {
      if (tab !== "Train" || files.some((file) => /\.(csv|zip)$/i.test(file.name)))
        return readLogs(trainer, tab === "Teach" ? "HandedIn" : "Import", files);
      if (files[0] && trainer.state.view?.train?.offers_song) return chooseSong(trainer, files[0]);
      trainer.set({
        notice: "To train on a song of your own, drop it on Drills.",
      });
    });
  });
  void trainer.open();
}

const missing = FEATURES.find((feature) => !(feature in window && Reflect.get(window, feature)));
if (!isSecureContext) {
  show(
    <Failure text="A browser plays this page only from an address that begins with https://. Open it from one." />,
  );
} else if (missing) {
  show(<Failure text={lack(missing)} />);
} else {
  start();
}
