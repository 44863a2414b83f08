import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { openFiles, opening, openText } from "../exchange/open";
import type { Work } from "../python/protocol";
import { Button, Dialog } from "../shell/controls";
import { doc, openWork } from "../state/document";
import { reportError } from "../state/notices";
import { earlierWork, forget, type SavedWork } from "../state/storage";
import { count } from "../words";
import type { DialogProps } from "./props";

function summary(work: Work): string {
  if (work.kind === "reduction") return work.text.slice(0, 60);
  const { grid, agents } = work.instance;
  return `${grid[0]?.length} × ${grid.length}, ${count(agents.length, "agent")}`;
}

function EarlierWork({ onClose }: { onClose: () => void }): JSX.Element | null {
  const saved = useSignal<SavedWork[]>([]);
  const doomed = useSignal<string | undefined>(undefined);
  useEffect(() => {
    void earlierWork().then((records) => {
      saved.value = records;
    });
  }, [saved]);
  const remove = async (id: string): Promise<void> => {
    await forget(id).catch(reportError);
    saved.value = await earlierWork();
  };
  if (!saved.value.length) return null;
  const inUse = Object.values(doc.value.works).map(({ id }) => id);
  return (
    <>
      <h3>Earlier work in this browser</h3>
      <ul class="list" data-testid="earlier">
        {saved.value.map(({ work, saved: when }) => (
          <li key={work.id} class="row">
            <button
              type="button"
              class="entry"
              onClick={() => {
                openWork(work);
                onClose();
              }}
            >
              <strong>{work.title || "Untitled"}</strong> {summary(work)}
              <small> {new Date(when).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}</small>
            </button>
            {doomed.value === work.id && (
              <Button label="Delete for good" onClick={() => remove(work.id ?? "")} />
            )}
            <Button
              look="bare"
              icon="close"
              pressed={doomed.value === work.id}
              label={`Delete ${work.title || "Untitled"}`}
              disabled={inUse.includes(work.id)}
              onClick={() => {
                doomed.value = doomed.value === work.id ? undefined : work.id;
              }}
            />
          </li>
        ))}
      </ul>
    </>
  );
}

export function OpenDialog({ onClose, children }: DialogProps): JSX.Element {
  const text = useSignal("");
  const closeAfter = async (opened: Promise<boolean>): Promise<void> => {
    if (await opened) onClose();
  };
  return (
    <Dialog title="Open" onClose={onClose}>
      <p>
        An instance (JSON, MovingAI map and scenario, YAML), a solver's plan, a formula or a lesson. Choose
        several files at once, or drop them anywhere on the page. A scenario or a plan on its own joins the
        grid on stage.
      </p>
      <input
        type="file"
        multiple
        aria-label="Files"
        onChange={({ currentTarget }) => {
          void closeAfter(openFiles([...(currentTarget.files ?? [])])).then(() => {
            currentTarget.value = "";
          });
        }}
      />
      <textarea
        rows={4}
        aria-label="A link, or a file's text"
        placeholder="Or paste a link, or a file's text"
        spellcheck={false}
        value={text.value}
        onInput={(event) => {
          text.value = event.currentTarget.value;
        }}
      />
      <div class="row">
        <Button
          look="primary"
          label="Open the text"
          disabled={!text.value.trim()}
          onClick={() => closeAfter(openText(text.value))}
        />
        {opening.value && <progress aria-label="Opening" />}
      </div>
      {children}
      <EarlierWork onClose={onClose} />
    </Dialog>
  );
}
