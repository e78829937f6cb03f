import { useEffect, useState } from "preact/hooks";
import type { Progress } from "../protocol";
import { FilePicker } from "./controls";
import { readLogs } from "./files";
import type { Trainer } from "./trainer";

export const LOGS = ".csv,.zip,.txt,text/csv";

/** Its HTML is the command line's, in which the library has escaped every text. */
export function Report({ report }: { report: Progress }) {
  return (
    <div class="report">
      {report.problems.length > 0 && (
        <section class="problems">
          <h2 class="warning">Not everything could be read</h2>
          <ul>
            {report.problems.map((problem, place) => (
              <li key={place}>{problem}</li>
            ))}
          </ul>
        </section>
      )}
      <div dangerouslySetInnerHTML={{ __html: report.sections.map(([, html]) => html).join("") }} />
    </div>
  );
}

export function ProgressView({ trainer, progress }: { trainer: Trainer; progress: Progress }) {
  const [isKept, setKept] = useState(true);
  useEffect(() => void Promise.resolve(navigator.storage?.persisted?.()).then((kept) => setKept(!!kept)), []);
  const isEmpty = progress.sections.length === 0;
  return (
    <div class="page">
      <h1>Progress</h1>
      {isEmpty && (
        <section class="panel empty">
          <h2>No results yet</h2>
          <p>Play a round, and you will see here how close you come and how that changes.</p>
          <button class="main" onClick={() => trainer.send({ type: "Show", tab: "Train" })}>
            Go to Train
          </button>
        </section>
      )}
      {progress.is_withheld && <p>The results of an unfinished test appear when it has ended.</p>}
      <Report report={progress} />
      <section class="panel">
        <h2>Your results</h2>
        <p>
          They are kept in this browser and nowhere else. They are the plugin’s own logs, so you can unpack an
          export into its results folder, or import that folder’s files here.
        </p>
        {!isKept && !isEmpty && (
          <p class="warning">
            This browser has not promised to keep them. It may clear them when space is short, when a private
            window closes, or in Safari after a week without a visit. Install this page, or export them now
            and then.
          </p>
        )}
        <div class="row">
          {!isEmpty && <button onClick={() => trainer.exportResults()}>Export</button>}
          <FilePicker accept={LOGS} multiple onPick={(files) => void readLogs(trainer, "Import", files)}>
            Import…
          </FilePicker>
        </div>
      </section>
    </div>
  );
}
