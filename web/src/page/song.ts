// The user's own song. The browser decodes it, and keeps it for the next visit.

import { createStore, get, set } from "idb-keyval";
import type { Trainer } from "./trainer";

const MOST_MEGABYTES = 150;
/** The loop is taken from this much of its start. */
const MOST_SECONDS = 360;

const store = createStore("widthpot-song", "song");
let isRestored = false;

async function decode(trainer: Trainer, file: File, choose: boolean): Promise<void> {
  const audio = await trainer.player.context.decodeAudioData(await file.arrayBuffer());
  const frames = Math.min(audio.length, MOST_SECONDS * audio.sampleRate);
  const samples = new Float32Array(frames * audio.numberOfChannels);
  for (let channel = 0; channel < audio.numberOfChannels; channel++) {
    audio.copyFromChannel(samples.subarray(channel * frames, (channel + 1) * frames), channel);
  }
  const command = { type: "Song", name: file.name, channels: audio.numberOfChannels, choose } as const;
  trainer.send(command, new Uint8Array(samples.buffer));
}

export async function chooseSong(trainer: Trainer, file: File): Promise<void> {
  if (file.size > MOST_MEGABYTES * 1e6) {
    return trainer.set({
      notice: `${file.name} is over ${MOST_MEGABYTES} MB. Choose a shorter file, or an MP3.`,
    });
  }
  isRestored = true;
  trainer.set({ notice: `Reading ${file.name}…` });
  try {
    await decode(trainer, file, true);
    trainer.set({ notice: null });
  } catch {
    const advice =
      "Choose a WAV, MP3 or FLAC file. Songs from a streaming service are locked, and do not work.";
    return trainer.set({ notice: `This browser cannot decode ${file.name}. ${advice}` });
  }
  // One that the session refuses must not replace the last good one.
  if (!(await trainer.nextView()).notice) await set("song", file, store).catch(() => undefined);
}

/** Puts the last visit's song among the music. Without it, the user can still choose it again. */
export function restoreSong(trainer: Trainer): void {
  if (isRestored) return;
  isRestored = true;
  get<File>("song", store)
    .then((file) => file && decode(trainer, file, false))
    .catch(() => undefined);
}
