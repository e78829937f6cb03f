import { useEffect, useRef } from "preact/hooks";
import { address } from "../assets";
import type { View } from "../protocol";
import { Choice, Name, Volume } from "./controls";
import { Headphones } from "./correction";
import type { Trainer } from "./trainer";

/** It lies over the page, so that the sound goes on while the volume or the head is changed. */
export function Setup({ trainer, view }: { trainer: Trainer; view: View }) {
  const { send } = trainer;
  const dialog = useRef<HTMLDialogElement>(null);
  // A message would lie under it.
  const notice = view.notice ?? trainer.state.notice;
  useEffect(() => (notice ? dialog.current?.close() : undefined), [notice]);
  const openLink = (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    send({ type: "OpenLink", link: new FormData(event.currentTarget).get("link") as string });
    dialog.current?.close();
  };
  const findHead = () => {
    send({ type: "FindHead" });
    dialog.current?.close();
  };
  return (
    <>
      <button aria-haspopup="dialog" onClick={() => dialog.current?.showModal()}>
        Setup
      </button>
      <dialog ref={dialog} aria-label="Setup">
        <div class="panel">
          <h2>Setup</h2>
          <Volume volume={view.volume} send={send} />
          <Choice field={view.head} send={send} />
          {view.head.choices.length > 0 && <button onClick={findHead}>Find your head</button>}
          <Headphones trainer={trainer} correction={view.correction} />
          <Name view={view} send={send} />
          <form class="row" onSubmit={openLink}>
            <input name="link" aria-label="A teacher’s link" placeholder="Paste a teacher’s link" required />
            <button>Open</button>
          </form>
          <p class="muted">
            {trainer.player.description} Turn off any spatial audio or mono setting of your own.{" "}
            {trainer.state.worksOffline && "This page now works offline. "}
            Nothing that you do here leaves this device.{" "}
            <a href="manual-web.html" target="_blank">
              Help
            </a>
            {" · "}
            <a href={address("licences.txt")} target="_blank">
              Credits and licences
            </a>
          </p>
          <button class="main" onClick={() => dialog.current?.close()}>
            Done
          </button>
        </div>
      </dialog>
    </>
  );
}
