import type { Tab } from "../protocol";
import { ProgressView } from "./progress";
import { Setup } from "./setup";
import { TeachView } from "./teach";
import { Train } from "./train";
import type { Trainer } from "./trainer";

const TABS: Tab[] = ["Train", "Progress", "Teach"];
const MANUAL: Record<Tab, string> = {
  Train: "training.html",
  Progress: "progress.html",
  Teach: "web.html#a-class",
};

export function Failure({ text }: { text: string }) {
  return (
    <main class="page">
      <section class="panel empty" role="alert">
        <h1>Widthpot</h1>
        <p>{text}</p>
        <button class="main" onClick={() => location.reload()}>
          Try again
        </button>
      </section>
    </main>
  );
}

/** Each is a plain message, and a way on. */
function Notices({ trainer }: { trainer: Trainer }) {
  const { view, notice, isSilenced, lacksFile, isStored } = trainer.state;
  const unkept =
    "This browser does not let the page store anything. Export your results before you close it.";
  const all: [string | false | null | undefined, string, () => void][] = [
    [isSilenced && "The browser has stopped the sound.", "Turn it on", () => trainer.player.resume()],
    [
      lacksFile && "The music could not be fetched. Check your connection.",
      "Try again",
      () => trainer.retry(),
    ],
    [!isStored && unkept, "Export", () => trainer.exportResults()],
    [view?.notice, "OK", () => trainer.send({ type: "Dismiss" })],
    [notice, "OK", () => trainer.set({ notice: null })],
  ];
  return (
    <div class="notices" role="alert">
      {all.map(
        ([text, label, act], place) =>
          text && (
            <div key={place} class="notice">
              <p>{text}</p>
              <button onClick={act}>{label}</button>
            </div>
          ),
      )}
    </div>
  );
}

export function App({ trainer }: { trainer: Trainer }) {
  const { view, failure } = trainer.state;
  if (failure || !view) return failure ? <Failure text={failure} /> : null;
  return (
    <>
      <header>
        <b>Widthpot</b>
        <nav>
          {TABS.map((tab) => (
            <button
              key={tab}
              aria-current={tab === view.tab}
              onClick={() => trainer.send({ type: "Show", tab })}
            >
              {tab}
            </button>
          ))}
          <Setup trainer={trainer} view={view} />
          <a class="button" href={`manual-${MANUAL[view.tab]}`} target="_blank" aria-label="Help">
            ?
          </a>
        </nav>
      </header>
      <Notices trainer={trainer} />
      <main>
        {view.train && <Train trainer={trainer} view={view} screen={view.train} />}
        {view.progress && <ProgressView trainer={trainer} progress={view.progress} />}
        {view.teach && <TeachView trainer={trainer} teach={view.teach} />}
        <p class="unseen" role="status">
          {view.train?.announcement}
          {view.teach &&
            view.teach.files > 0 &&
            `The results of ${view.teach.files} files follow at the end of the page.`}
        </p>
      </main>
    </>
  );
}
