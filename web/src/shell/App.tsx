// The page's frame: tabs on top, one panel at the side, the stage, and the time line below.
import { computed, signal } from "@preact/signals";
import type { JSX } from "preact";
import { Board } from "../canvas/Board";
import { Minimap } from "../canvas/Minimap";
import { palette } from "../canvas/picture";
import { ExportDialog } from "../dialogs/ExportDialog";
import { HelpDialog } from "../dialogs/HelpDialog";
import { OpenDialog } from "../dialogs/OpenDialog";
import { ShareDialog } from "../dialogs/ShareDialog";
import { TOOLS, tool } from "../editor/tools";
import { isDragging, opening, withoutEmbed } from "../exchange/open";
import { Figure } from "../lessons/Figure";
import { LessonList, LessonPanel } from "../lessons/LessonPanel";
import { currentStep } from "../lessons/progress";
import { Embedding } from "../panels/Embedding";
import { Examples } from "../panels/Examples";
import { WorkPanel } from "../panels/WorkPanel";
import { construction } from "../state/derived";
import { doc, formulaWork, gridWork, tab, work } from "../state/document";
import { dismiss, dropOldNotices, notices } from "../state/notices";
import { embed, presenting } from "../state/view";
import { Button } from "./controls";
import { Header } from "./Header";
import { Timeline } from "./Timeline";
import { Toolbar } from "./Toolbar";
import { Verdict } from "./Verdict";

const DIALOGS = { open: OpenDialog, export: ExportDialog, share: ShareDialog, help: HelpDialog };
export const dialog = signal<keyof typeof DIALOGS | null>(null);

const listsLessons = computed(() => tab.value === "lessons" && !doc.value.lesson);
const isFormula = computed(() => formulaWork.value !== null);
const isStale = computed(() => opening.value || (isFormula.value && !construction.current.value));
const hint = computed(() =>
  gridWork.value && !embed.value ? TOOLS.find(({ name }) => name === tool.value)?.hint : "",
);

function Notices(): JSX.Element {
  return (
    <div class="notices">
      {notices.value.map((notice) => (
        <div
          key={notice.text}
          class={`notice row ${notice.kind}`}
          role={notice.kind === "error" ? "alert" : "status"}
        >
          <p data-testid={notice.kind}>{notice.text}</p>
          <Button look="bare" icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}

function Stage(): JSX.Element {
  return (
    <main class="stage">
      <Verdict />
      <div class="pictures" data-stale={isStale.value}>
        {tab.value === "lessons" && <Figure />}
        {isFormula.value && !embed.value && <Embedding />}
        <div class="grid">
          <Toolbar />
          <div class="viewport" style={{ background: isFormula.value ? palette.value.wall : "" }}>
            <Board />
            <Minimap />
          </div>
          {hint.value && <small class="hint">{hint}</small>}
        </div>
      </div>
      <Timeline />
    </main>
  );
}

function Embedded(): JSX.Element {
  return (
    <div class="app embedded">
      <header class="row spread">
        <h1>{work.value.title || "MAPF Lab"}</h1>
        <a href={withoutEmbed()} target="_blank" rel="noreferrer">
          Open in MAPF Lab
        </a>
      </header>
      <Stage />
      <Notices />
    </div>
  );
}

export function App(): JSX.Element {
  if (embed.value) return <Embedded />;
  const Shown = dialog.value && DIALOGS[dialog.value];
  const close = (): void => {
    dialog.value = null;
    if (Shown !== OpenDialog) dropOldNotices();
  };
  return (
    <div class="app" data-tab={tab.value} data-presenting={presenting.value} data-dragging={isDragging.value}>
      <Header
        show={(name) => {
          dialog.value = name;
        }}
      />
      {listsLessons.value ? (
        <LessonList />
      ) : (
        <>
          <aside class="panel" aria-label="Controls">
            {tab.value === "lessons" ? <LessonPanel /> : <Examples />}
            <WorkPanel key={currentStep.value ?? tab.value} />
          </aside>
          <Stage />
        </>
      )}
      {Shown && (
        <Shown onClose={close}>
          <Notices />
        </Shown>
      )}
      {!Shown && <Notices />}
    </div>
  );
}
