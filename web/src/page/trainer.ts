// The page's side of the session: it passes commands to the worker and sound to the player, and holds what is shown.

import { address, download } from "../assets";
import type { ToPage, ToWorker } from "../messages";
import type { Bytes } from "../module";
import type { Command, View } from "../protocol";
import { saveZip } from "./files";
import { Player } from "./player";

const TICK_MS = 50;
/** Starting takes a moment, which is no reason for a message. */
const SILENCE_MS = 700;
const LINK = "#exercise=";

export interface State {
  view: View | null;
  /** Nothing works any more, for this reason. */
  failure: string | null;
  notice: string | null;
  isStored: boolean;
  lacksFile: boolean;
  /** Something should sound, but the browser has stopped it. */
  isSilenced: boolean;
  worksOffline: boolean;
}

export class Trainer {
  readonly player = new Player();
  state: State = {
    view: null,
    failure: null,
    notice: this.player.fault,
    isStored: true,
    lacksFile: false,
    isSilenced: false,
    worksOffline: false,
  };
  private readonly worker = new Worker(address("session.js"));
  private sent = 0;
  private timer = 0;

  constructor(private readonly onChange: () => void) {}

  async open(): Promise<void> {
    this.worker.onerror = () => this.crash("a part of it could not be fetched or started");
    const code = await download("widthpot.wasm").catch(() => null);
    if (!code) return this.set({ failure: "Widthpot could not be fetched. Check your connection." });
    if (!WebAssembly.validate(code)) return this.set({ failure: lack("WebAssembly with SIMD") });
    this.worker.onmessage = ({ data }: MessageEvent<ToPage>) => this.receive(data);
    this.post({ kind: "code", code });
    await this.player
      .start(code, () => this.crash("its sound stopped"))
      .catch((error) => this.crash(String(error)));
    this.player.context.onstatechange = () => this.watch();
    const [high = 0, low = 0] = crypto.getRandomValues(new Uint32Array(2));
    const site = location.origin + location.pathname;
    this.send({ type: "Open", rate: this.player.context.sampleRate, seed: [high, low], site });
    const openLink = () =>
      location.hash.startsWith(LINK) && this.send({ type: "OpenLink", link: location.href });
    openLink();
    addEventListener("hashchange", openLink);
    addEventListener("online", () => this.retry());
    for (const type of ["click", "keydown"]) addEventListener(type, () => this.player.resume(), true);
  }

  readonly send = (command: Command, bytes?: Bytes): void => {
    // A reload would otherwise go back to the teacher's exercise.
    if (location.hash && this.state.view?.tab === "Train" && command.type.startsWith("Choose")) {
      history.replaceState(null, "", location.pathname);
    }
    // A late tick has waited for slow work, during which nothing played.
    const heard = Math.min(this.player.takeHeard(), command.type === "Tick" ? 0.5 : Infinity);
    this.sent += 1;
    this.post({ kind: "command", command, heard, bytes }, bytes ? [bytes.buffer] : []);
  };

  retry(): void {
    this.post({ kind: "retry" });
  }

  exportResults(): void {
    this.post({ kind: "export" });
  }

  set(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    this.onChange();
  }

  private post(message: ToWorker, transfer: Transferable[] = []): void {
    this.worker.postMessage(message, transfer);
  }

  private receive(message: ToPage): void {
    if (message.kind === "crash") {
      this.crash(message.cause);
    } else if (message.kind === "export") {
      saveZip("Widthpot results.zip", message.logs);
    } else if (message.kind === "sound") {
      this.player.post(message.sound);
    } else if (message.handled === this.sent) {
      // An earlier view would pull a control back from where the user has moved it.
      this.set({ view: message.view, isStored: message.isStored, lacksFile: message.lacksFile });
      this.watch();
    }
  }

  /** Ticks while the view follows the clock, and notices when the browser holds the sound back. */
  private watch(): void {
    clearTimeout(this.timer);
    const { view, isSilenced } = this.state;
    if (view?.is_sounding && !this.player.isRunning) {
      this.timer = setTimeout(() => this.set({ isSilenced: true }), SILENCE_MS);
      return;
    }
    if (isSilenced) this.set({ isSilenced: false });
    if (view?.follows_clock) this.timer = setTimeout(() => this.send({ type: "Tick" }), TICK_MS);
  }

  private crash(cause: string): void {
    this.worker.terminate();
    void this.player.context.suspend();
    const kept = this.state.isStored ? " Your answers so far are kept." : "";
    this.set({ failure: `Widthpot has stopped (${cause}).${kept}` });
  }
}

export function lack(feature: string): string {
  return (
    `This browser lacks ${feature}, or has it turned off. Use a current Chrome, Edge, Firefox or Safari. ` +
    "The Widthpot program has the same training and needs no browser."
  );
}
