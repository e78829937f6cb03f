import type { Correction } from "../protocol";
import { Choice, FilePicker } from "./controls";
import type { Trainer } from "./trainer";

/** An impulse response of three seconds is far smaller. */
const MOST_MEGABYTES = 20;

interface Props {
  trainer: Trainer;
  correction: Correction | null;
}

/** The correction for the user's own headphones. */
export function Headphones({ trainer, correction }: Props) {
  const { send } = trainer;
  const load = async (file: File) => {
    try {
      if (file.size > MOST_MEGABYTES * 1e6) throw new Error();
      send({ type: "LoadCorrection", name: file.name }, new Uint8Array(await file.arrayBuffer()));
    } catch {
      trainer.set({ notice: `${file.name} cannot be read, or is over ${MOST_MEGABYTES} MB.` });
    }
  };
  return (
    <>
      {correction && (
        <>
          <h3>{correction.name}</h3>
          <div class="report" dangerouslySetInnerHTML={{ __html: correction.chart }} />
          {correction.fields.map((field) => (
            <Choice key={field.name} field={field} send={send} />
          ))}
        </>
      )}
      <div class="row" title="A file of AutoEq, Equalizer APO or Room EQ Wizard, or an impulse response">
        <FilePicker accept=".txt,.wav,.flac" onPick={([file]) => void load(file!)}>
          {correction ? "Load another" : "Correct your headphones"}
        </FilePicker>
        {correction && <button onClick={() => send({ type: "RemoveCorrection" })}>Remove</button>}
      </div>
    </>
  );
}
