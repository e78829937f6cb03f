import { useState } from "preact/hooks";
import type { Teach } from "../protocol";
import { Choice, FilePicker } from "./controls";
import { readLogs, saveText } from "./files";
import { LOGS, Report } from "./progress";
import type { Trainer } from "./trainer";

function Link({ teach: { link, code, lack, title } }: { teach: Teach }) {
  const [copied, setCopied] = useState<string>();
  // Where the clipboard is refused, the link can still be selected.
  const copy = (link: string) => navigator.clipboard.writeText(link).then(() => setCopied(link), select);
  const select = () => document.querySelector<HTMLInputElement>("#link")?.select();
  return (
    <section class="panel">
      <h2>2. Give out the link</h2>
      {code && (
        <img
          class="code"
          alt="The link as a QR code"
          src={`data:image/svg+xml,${encodeURIComponent(code)}`}
        />
      )}
      {lack && <p class="muted">{lack}</p>}
      {link && (
        <>
          <input id="link" aria-label="Link" readOnly value={link} onFocus={select} />
          <div class="row">
            <button onClick={() => void copy(link)}>{copied === link ? "Copied" : "Copy the link"}</button>
            {code && (
              <button onClick={() => saveText({ name: `${title}.svg`, text: code }, "image/svg+xml")}>
                Save the code
              </button>
            )}
            <a class="button" href={link} target="_blank">
              Try it
            </a>
          </div>
          <p class="muted">
            Keep the link: it is the only copy of the exercise. It opens in the plugin too. Every student gets
            the same questions, in an order of their own.
          </p>
        </>
      )}
    </section>
  );
}

export function TeachView({ trainer, teach }: { trainer: Trainer; teach: Teach }) {
  const { send } = trainer;
  const { scoring, gradebook, files } = teach;
  // The form is read whole, as the view may lag behind the typing.
  const describe = ({ currentTarget: { form } }: { currentTarget: { form: HTMLFormElement | null } }) => {
    const text = (name: string) => (new FormData(form!).get(name) as string | null) ?? "";
    const pass_mark = Number(text("mark")) || null;
    send({ type: "Describe", title: text("title"), instructions: text("instructions"), pass_mark });
  };
  return (
    <div class="page">
      <h1>Teach a class</h1>
      <div class="columns">
        <form class="panel" onSubmit={(event) => event.preventDefault()}>
          <h2>1. Build an exercise</h2>
          <label class="field">
            Name
            <input
              name="title"
              defaultValue={teach.title}
              maxLength={60}
              placeholder="Week 1"
              onInput={describe}
            />
          </label>
          <label class="field">
            Instructions
            <textarea
              name="instructions"
              defaultValue={teach.instructions}
              maxLength={teach.longest_instructions}
              placeholder="What to listen for"
              onInput={describe}
            />
          </label>
          {teach.fields.map((field) => (
            <Choice key={field.name} field={field} send={send} />
          ))}
          {scoring && (
            <div class="field">
              <label for="mark">To pass</label>
              <select id="mark" name="mark" value={teach.pass_mark ?? 0} onChange={describe}>
                {Array.from({ length: scoring[0] + 1 }, (_, mark) => (
                  <option key={mark} value={mark}>
                    {mark === 0 ? "No pass mark" : `${mark} of ${scoring[0]} ${scoring[1]}`}
                  </option>
                ))}
              </select>
            </div>
          )}
        </form>
        <Link teach={teach} />
      </div>
      <section class="panel">
        <h2>3. See the results</h2>
        <p>
          Each student saves one small file and hands it in. Drop those files here, or a folder or a ZIP of
          them.
        </p>
        <p class="muted">{teach.caution}</p>
        <div class="row">
          <FilePicker accept={LOGS} multiple onPick={(files) => void readLogs(trainer, "HandedIn", files)}>
            Choose the files…
          </FilePicker>
          {gradebook && (
            <button class="purple" onClick={() => saveText(gradebook)}>
              Save the gradebook
            </button>
          )}
          {files > 0 && (
            <button onClick={() => send({ type: "ClearClass" })}>
              Clear {files} {files === 1 ? "file" : "files"}
            </button>
          )}
        </div>
      </section>
      <Report report={teach.class} />
    </div>
  );
}
