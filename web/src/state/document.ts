// The one document: a piece of work on each tab. Undo, links and saving all follow from it.
import { batch, computed, signal } from "@preact/signals";
import { boot } from "../boot";
import type { FormulaWork, GridWork, Lesson, Work } from "../python/protocol";

export type Tab = Work["kind"] | "lessons";

export interface Doc {
  tab: Tab;
  works: Record<Tab, Work>;
  /** The open lesson; without one, the Lessons tab lists them. */
  lesson: { content: Lesson; step: number } | null;
}

const example = (kind: Work["kind"]): Work => boot.gallery.find((w) => w.kind === kind) ?? boot.first.work;

export const doc = signal<Doc>({
  tab: "reduction",
  works: {
    reduction: boot.first.work,
    two: example("two"),
    sandbox: example("sandbox"),
    lessons: example("sandbox"),
  },
  lesson: null,
});

export const tab = computed(() => doc.value.tab);
export const work = computed(() => doc.value.works[doc.value.tab]);
export const formulaWork = computed(() => (work.value.kind === "reduction" ? work.value : null));
export const gridWork = computed(() => (work.value.kind === "reduction" ? null : work.value));

/** Counts the times that other work has come on stage, so that the view can start afresh. */
export const openings = signal(0);
/** Counts the user's changes. */
export const edits = signal(0);

/** What a tab held, and whether it was then replaced by other work or only changed. */
interface Moment extends Pick<Doc, "lesson"> {
  work: Work;
  wasReplaced: boolean;
}

const HISTORY = 200;
const past = signal<Partial<Record<Tab, Moment[]>>>({});
const future = signal<Partial<Record<Tab, Moment[]>>>({});
export const canUndo = computed(() => Boolean(past.value[tab.value]?.length));
export const canRedo = computed(() => Boolean(future.value[tab.value]?.length));

/** The work that this browser tab may overwrite in storage. Other work is copied when it is changed. */
export const ownIds = new Set<string>();
let lastGesture: unknown = null;

function newId(): string {
  const id = `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
  ownIds.add(id);
  return id;
}

function remember(on: Tab, wasReplaced: boolean, pile: typeof past): void {
  const { works, lesson } = doc.peek();
  const moments = [...(pile.peek()[on] ?? []), { work: works[on], lesson, wasReplaced }];
  pile.value = { ...pile.peek(), [on]: moments.slice(-HISTORY) };
}

function record(next: Doc, gesture: unknown, isReplaced: boolean): void {
  if (gesture === null || gesture !== lastGesture) remember(next.tab, isReplaced, past);
  lastGesture = gesture;
  future.value = { ...future.peek(), [next.tab]: [] };
  doc.value = next;
}

/** The title and note of an example speak of its answer, so they hold for that very instance alone. */
export function withoutStockText<W extends Work>(held: W): W {
  const stock = boot.gallery.find(({ title, note }) => title === held.title || note === held.note);
  const note = held.note === stock?.note || held.note.startsWith("Generated: ") ? "" : held.note;
  return { ...held, title: held.title === stock?.title ? "" : held.title, note };
}

const withWork = (base: Doc, on: Tab, put: Work): Doc => ({
  ...base,
  tab: on,
  works: { ...base.works, [on]: put },
});

/** Change the work on stage. Changes in a row with the same `gesture` are undone together. */
export function edit(change: Partial<FormulaWork> | Partial<GridWork>, gesture: unknown = null): void {
  const { id } = work.peek();
  const changed = { ...work.peek(), ...change, id: id && ownIds.has(id) ? id : newId() } as Work;
  batch(() => {
    const isOther = "text" in change || "instance" in change;
    record(withWork(doc.peek(), tab.peek(), isOther ? withoutStockText(changed) : changed), gesture, false);
    edits.value++;
  });
}

/** Change how the work is shown, which is nothing to undo. */
export function adjust(change: Partial<GridWork>): void {
  doc.value = withWork(doc.peek(), tab.peek(), { ...work.peek(), ...change } as Work);
}

/** Put work on stage. What it replaces stays in the history and, if it was the user's, in storage. */
export function openWork(opened: Work, options: { keep?: boolean; lesson?: Doc["lesson"] } = {}): void {
  const { keep, lesson } = options;
  const put = keep ? { ...opened, id: newId() } : opened;
  batch(() => {
    const base = doc.peek();
    record(
      lesson ? withWork({ ...base, lesson }, "lessons", put) : withWork(base, put.kind, put),
      null,
      true,
    );
    openings.value++;
  });
}

export function restore(saved: Doc): void {
  batch(() => {
    doc.value = saved;
    lastGesture = null;
    openings.value++;
  });
}

export function showTab(next: Tab): void {
  if (next !== tab.peek()) restore({ ...doc.peek(), tab: next });
}

export const closeLesson = (): void => restore({ ...doc.peek(), tab: "lessons", lesson: null });

function travel(from: typeof past, to: typeof past): void {
  const on = tab.peek();
  const target = from.peek()[on]?.at(-1);
  if (!target) return;
  batch(() => {
    remember(on, target.wasReplaced, to);
    from.value = { ...from.peek(), [on]: from.peek()[on]?.slice(0, -1) };
    doc.value = withWork(
      on === "lessons" ? { ...doc.peek(), lesson: target.lesson } : doc.peek(),
      on,
      target.work,
    );
    lastGesture = null;
    edits.value++;
    if (target.wasReplaced) openings.value++;
  });
}

export const undo = (): void => travel(past, future);
export const redo = (): void => travel(future, past);
