// The user's own song, which the browser decodes.

import type { Trainer } from "./trainer";

/** A browser decodes a file whole, and a phone has no memory for a longer one. */
const LONGEST_MINUTES = 15;
const MOST_MEGABYTES = 200;
/** The loop is taken from this much of its start. */
const SEARCHED_SECONDS = 180;

/** Zero where the browser does not say in time. */
function seconds(file: File): Promise<number> {
  const audio = Object.assign(new Audio(), { preload: "metadata", src: URL.createObjectURL(file) });
  return new Promise((resolve) => {
    audio.onloadedmetadata = audio.onerror = resolve;
    setTimeout(resolve, 2000);
  }).then(() => {
    URL.revokeObjectURL(audio.src);
    return Number.isFinite(audio.duration) ? audio.duration : 0;
  });
}

export async function chooseSong(trainer: Trainer, file: File): Promise<void> {
  const say = (notice: string | null) => trainer.set({ notice });
  say(`Reading ${file.name}…`);
  if (file.size > MOST_MEGABYTES * 1e6 || (await seconds(file)) > 60 * LONGEST_MINUTES) {
    return say(
      `${file.name} is over ${LONGEST_MINUTES} minutes or ${MOST_MEGABYTES} MB. Choose a shorter song.`,
    );
  }
  try {
    const audio = await trainer.player.context.decodeAudioData(await file.arrayBuffer());
    const [channels, frames] = [
      audio.numberOfChannels,
      Math.min(audio.length, SEARCHED_SECONDS * audio.sampleRate),
    ];
    const samples = new Float32Array(frames * channels);
    for (let channel = 0; channel < channels; channel++) {
      audio.copyFromChannel(samples.subarray(channel * frames, (channel + 1) * frames), channel);
    }
    trainer.send({ type: "Song", name: file.name, channels }, new Uint8Array(samples.buffer));
    say(null);
  } catch {
    const advice =
      "Choose a WAV, MP3 or FLAC file. Songs from a streaming service are locked, and do not work.";
    say(`This browser cannot decode ${file.name}. ${advice}`);
  }
}
