// Everything that comes in: the address, files and pasted text. Python recognises each by its content.
import { batch, effect, signal } from "@preact/signals";
import { boot } from "../boot";
import { openStep } from "../lessons/progress";
import { call } from "../python/client";
import type { Opened, Route, Work } from "../python/protocol";
import { edit, edits, openings, openWork, work } from "../state/document";
import { notices, notify, reportError, warn } from "../state/notices";
import { showOwnPlan } from "../state/playback";
import { applyView } from "../state/view";
import { figure } from "../words";

export const opening = signal(false);
export const isDragging = signal(false);

const LESSON_LINK = /#lesson=([\w-]+)(?:\/(\d+))?$/;
let underWay: Promise<boolean> = Promise.resolve(true);
/** The address's link stays there only while it describes what is on stage. */
let addressed: string | null = null;
const stageMark = (): string => `${openings.value} ${edits.value}`;

export const lessonLink = (name: string, step: number): string => `#lesson=${name}/${step + 1}`;
export const isEmbedded = (): boolean => new URLSearchParams(location.search).has("embed");
export const withoutEmbed = (): string => location.href.replace(location.search, "");

/** Act on what is being opened, once it is there. If it cannot be opened, nothing else is acted on. */
export function afterOpening(action: () => void): void {
  if (opening.peek()) void underWay.then((opened) => opened && action());
  else action();
}

/** A plan on its own joins the work on stage, as a change that can be undone. */
function takePlan(plan: Route[]): void {
  edit(work.peek().kind === "reduction" ? { plan } : { plan, mode: "motion" });
  showOwnPlan();
}

function show({ work: opened, view, lesson, step, plan }: Opened): void {
  batch(() => {
    if (lesson) openStep(lesson, step);
    else if (opened) openWork(opened, { keep: !isEmbedded() });
    else if (plan) takePlan(plan);
  });
  if (view) applyView(view);
}

/** One opening at a time, in the order asked. Resolves to whether it succeeded. */
function enqueue(open: () => Promise<void>): Promise<boolean> {
  notices.value = [];
  opening.value = true;
  const mine = underWay
    .then(open)
    .then(
      () => true,
      (error) => {
        reportError(error);
        return false;
      },
    )
    .finally(() => {
      if (underWay === mine) opening.value = false;
    });
  underWay = mine;
  return mine;
}

/** Put on stage some work that Python makes. */
export const openMade = (make: () => Promise<Work>): Promise<boolean> =>
  enqueue(async () => openWork(await make(), { keep: true }));

export async function openFiles(files: File[]): Promise<boolean> {
  if (!files.length) return false;
  return enqueue(async () => {
    const huge = files.find(({ size }) => size > boot.limits.fileBytes);
    if (huge)
      throw new Error(`${huge.name}: the limit for a file is ${figure(boot.limits.fileBytes / 2 ** 20)} MiB`);
    const contents = await Promise.all(files.map(async (file) => new Uint8Array(await file.arrayBuffer())));
    const request = { names: files.map(({ name }) => name), work: work.peek() };
    show(await call("open", request, { files: contents, onWarning: warn }).reply);
  });
}

export async function openText(text: string, name = "pasted text"): Promise<boolean> {
  const [, lessonName, step = "1"] = text.trim().match(LESSON_LINK) ?? [];
  if (!lessonName || /\s/.test(text.trim())) return openFiles([new File([text], name)]);
  const lesson = boot.lessons.find(({ name }) => name === lessonName);
  if (lesson?.steps[Number(step) - 1]) openStep(lesson, Number(step) - 1);
  else
    notify(
      "error",
      lesson ? `The lesson "${lesson.title}" has no step ${step}.` : `There is no lesson "${lessonName}".`,
    );
  return Boolean(lesson?.steps[Number(step) - 1]);
}

export function openAddress(): void {
  if (location.hash.length < 2) return;
  addressed = null;
  void openText(location.hash, "").then(() => {
    addressed = stageMark();
  });
}

function keepAddressTrue(): void {
  const mark = stageMark();
  if (addressed === null || addressed === mark || isEmbedded()) return;
  addressed = null;
  history.replaceState(null, "", location.href.replace(/#.*/, ""));
}

export function listenForInput(): void {
  effect(keepAddressTrue);
  addEventListener("hashchange", openAddress);
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") ?? false;
  addEventListener("dragover", (event) => {
    if (hasFiles(event)) event.preventDefault();
    isDragging.value = hasFiles(event);
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) isDragging.value = false;
  });
  addEventListener("drop", (event) => {
    isDragging.value = false;
    if (!hasFiles(event)) return;
    event.preventDefault();
    void openFiles([...(event.dataTransfer?.files ?? [])]);
  });
  addEventListener("paste", (event) => {
    if (event.target instanceof Element && event.target.closest("input, textarea")) return;
    const [files, text] = [[...(event.clipboardData?.files ?? [])], event.clipboardData?.getData("text")];
    if (files.length) void openFiles(files);
    else if (text?.trim()) void openText(text);
  });
}
