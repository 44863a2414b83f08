// Keeps work in the browser. Each piece has its own record, so no tab, link or file overwrites another's.
//
// Version 1, in the IndexedDB store mapflab/work:
//   "work:ID"  { version, saved, work }
//   "doc"      { version, tab, works, lesson }, where a work that has a record stands as its ID
//   "answer"   { solvers, problem, answer, history }: the last answer asked for, a cache for those very solvers
// A browser tab also keeps its own "doc" in sessionStorage, and returns to that after a reload.
import { effect } from "@preact/signals";
import { createStore, del, entries, get, set, setMany, type UseStore } from "idb-keyval";
import { boot } from "../boot";
import type { Work } from "../python/protocol";
import { type Known, known } from "./answers";
import { problemOf, sameJson } from "./derived";
import { type Doc, doc, ownIds, restore, type Tab } from "./document";
import { warn } from "./notices";

const VERSION = 1;
const TAB_KEY = "mapflab-doc";

export interface SavedWork {
  version: number;
  saved: number;
  work: Work;
}

interface SavedDoc extends Omit<Doc, "works"> {
  version: number;
  works: Record<Tab, Work | string>;
}

let opened: UseStore | undefined;
const store = (): UseStore => {
  opened ??= createStore("mapflab", "work");
  return opened;
};

const written = new WeakSet<Work>();
const unwritten = new Map<string, Work>();
let queue: Promise<void> = Promise.resolve();
let isQueued = false;
let hasWarned = false;

function outline(): SavedDoc {
  const { works, ...rest } = doc.peek();
  const listed = Object.entries(works).map(([name, work]) => [name, work.id ?? work]);
  return { version: VERSION, ...rest, works: Object.fromEntries(listed) };
}

async function write(): Promise<void> {
  isQueued = false;
  const works = [...unwritten];
  const records = works.map(([id, work]): [string, SavedWork] => [
    `work:${id}`,
    { version: VERSION, saved: Date.now(), work },
  ]);
  const saved = outline();
  try {
    await setMany([...records, ["doc", saved]], store());
    for (const [id, work] of works) if (unwritten.get(id) === work) unwritten.delete(id);
    sessionStorage.setItem(TAB_KEY, JSON.stringify(saved));
  } catch {
    if (hasWarned || !unwritten.size) return;
    hasWarned = true;
    warn("This browser's storage is full or blocked, so a reload would lose your work. Share or export it.");
  }
}

/** From now on, save the document whenever it changes. */
export function keepSaving(): void {
  effect(() => {
    for (const work of Object.values(doc.value.works)) {
      if (work.id && ownIds.has(work.id) && !written.has(work)) unwritten.set(work.id, work);
      written.add(work);
    }
    if (!isQueued) queue = queue.then(write);
    isQueued = true;
  });
  effect(() => {
    const [last] = known.value;
    if (!last || last.answer.automatic) return;
    queue = queue.then(() => set("answer", { ...last, solvers: boot.solvers }, store())).catch(() => {});
  });
  // A duplicated tab inherits sessionStorage, so ownership is left there only while the page is away.
  addEventListener("pagehide", () => {
    try {
      sessionStorage.setItem(`${TAB_KEY}-own`, JSON.stringify([...ownIds]));
    } catch {
      // The work is then copied at its next change, and nothing is lost.
    }
  });
}

/** Resolves, once writing has ended, to whether all work is in storage. */
export const allSaved = (): Promise<boolean> => queue.then(() => unwritten.size === 0);

export async function loadSaved(): Promise<void> {
  try {
    for (const id of JSON.parse(sessionStorage.getItem(`${TAB_KEY}-own`) ?? "[]")) ownIds.add(id);
    sessionStorage.removeItem(`${TAB_KEY}-own`);
    const saved: SavedDoc | undefined =
      JSON.parse(sessionStorage.getItem(TAB_KEY) ?? "null") ?? (await get("doc", store()));
    if (saved?.version !== VERSION) return;
    const works = { ...doc.peek().works };
    for (const [name, held] of Object.entries(saved.works) as [Tab, Work | string][]) {
      const record = typeof held === "string" ? await get<SavedWork>(`work:${held}`, store()) : undefined;
      works[name] = (typeof held === "string" ? record?.work : held) ?? works[name];
    }
    const builtIn = boot.lessons.find(({ name }) => name === saved.lesson?.content.name);
    const lesson =
      saved.lesson && builtIn?.steps[saved.lesson.step]
        ? { ...saved.lesson, content: builtIn }
        : saved.lesson;
    const last = await get<Known & { solvers: string }>("answer", store());
    const problem = Object.values(works)
      .map(problemOf)
      .find((held) => sameJson(held, last?.problem));
    if (problem && last?.solvers === boot.solvers) known.value = [{ ...last, problem }];
    restore({ tab: saved.tab, works, lesson });
  } catch {
    // Without storage the page starts from its examples; `write` warns once there is something to lose.
  }
}

export async function earlierWork(): Promise<SavedWork[]> {
  await queue;
  const all = await entries<string, SavedWork>(store()).catch(() => []);
  const records = all.filter(([key, { version }]) => key.startsWith("work:") && version === VERSION);
  return records.map(([, record]) => record).sort((a, b) => b.saved - a.saved);
}

export const forget = (id: string): Promise<void> => del(`work:${id}`, store());
