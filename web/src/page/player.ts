// The audio context, and the worklet in it.

import { address } from "../assets";
import type { Bytes, SoundMessage } from "../module";

const USUAL_RATE = 48_000;
const CD_RATE = 44_100;

export class Player {
  readonly context: AudioContext;
  /** The device's own. The browser converts from the context's rate if that is another. */
  private readonly deviceRate: number;
  private port?: MessagePort;
  private isLoading = false;
  private countedUntil = 0;

  constructor() {
    // Otherwise an iPhone's ring switch mutes the page.
    const { audioSession } = navigator as { audioSession?: { type: string } };
    if (audioSession) audioSession.type = "playback";
    this.context = new AudioContext({ latencyHint: "balanced" });
    this.deviceRate = this.context.sampleRate;
    if (![USUAL_RATE, CD_RATE].includes(this.deviceRate)) {
      void this.context.close();
      this.context = new AudioContext({ latencyHint: "balanced", sampleRate: USUAL_RATE });
    }
  }

  async start(code: Bytes, onError: () => void): Promise<void> {
    await this.context.audioWorklet.addModule(address("worklet.js"));
    const options = { numberOfInputs: 0, outputChannelCount: [2], processorOptions: { code } };
    const node = new AudioWorkletNode(this.context, "widthpot", options);
    node.onprocessorerror = onError;
    node.port.onmessage = () => {
      this.takeHeard();
      this.isLoading = false;
    };
    node.connect(this.context.destination);
    this.port = node.port;
  }

  post(message: SoundMessage): void {
    this.isLoading ||= message.load !== null;
    this.port?.postMessage(message, message.load ? [message.load.buffer] : []);
  }

  get isRunning(): boolean {
    return this.context.state === "running";
  }

  /** A browser allows it only in answer to a tap or a key. */
  resume(): void {
    if (!this.isRunning) this.context.resume().catch(() => undefined);
  }

  /** Seconds of sound since the last call. The context's clock stands still while it is suspended. */
  takeHeard(): number {
    const from = this.countedUntil;
    this.countedUntil = this.context.currentTime;
    return this.isLoading ? 0 : this.countedUntil - from;
  }

  /** What about this device spoils the training. */
  get fault(): string | null {
    if (this.deviceRate >= 32_000 && this.context.destination.maxChannelCount !== 1) return null;
    return (
      "This device plays in telephone quality, and probably in mono. Bluetooth headphones do that while their " +
      "microphone is in use. End any call or choose other headphones, and then load this page again."
    );
  }

  get description(): string {
    const adapted =
      this.deviceRate === USUAL_RATE ? "" : " Widthpot adapts to that, so you need not change it.";
    return `This device plays at ${this.deviceRate / 1000} kHz.${adapted}`;
  }
}
