// The list of lessons, and one step's text and question.
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { boot } from "../boot";
import { download } from "../exchange/save";
import type { LessonStep } from "../python/protocol";
import { Button } from "../shell/controls";
import { Icon } from "../shell/Icon";
import { closeLesson, doc, work } from "../state/document";
import { count } from "../words";
import { Inline, Prose } from "./Prose";
import { currentStep, isAnswered, nextLesson, openStep, showSolution, tryOut, turnPage } from "./progress";

export function LessonList(): JSX.Element {
  return (
    <main class="lessons">
      <h2>Why is multi-agent path finding hard?</h2>
      <p>
        Each lesson is a few steps. Each step has an instance that you can change, and a question to answer by
        doing.
      </p>
      <ol>
        {boot.lessons.map((lesson, index) => (
          <li key={lesson.name}>
            <button type="button" onClick={() => openStep(lesson, 0)}>
              <small>
                Lesson {index + 1} · {count(lesson.steps.length, "step")}
              </small>
              <strong>{lesson.title}</strong>
              <span>{lesson.summary}</span>
            </button>
          </li>
        ))}
      </ol>
      <div class="row wrap">
        <p>A lesson is a text file. Write your own, and open it here like any other file.</p>
        <Button
          icon="save"
          label="Save one to start from"
          onClick={() => download("lesson.yaml", new Blob([boot.lessonTemplate]))}
        />
      </div>
    </main>
  );
}

function Task({ task }: { task: NonNullable<LessonStep["task"]> }): JSX.Element {
  const { solution } = task;
  return (
    <div class="callout stack task" data-testid="task" data-done={isAnswered.value}>
      <p>
        <strong>Try it. </strong>
        <Inline text={task.ask} />
      </p>
      <p role="status">
        {isAnswered.value && (
          <>
            <Icon name="tick" /> <strong>Done. </strong>
            <Inline text={task.explanation} />
          </>
        )}
      </p>
      {solution && !isAnswered.value && (
        <button type="button" class="link" onClick={() => showSolution(solution, task.until)}>
          Show me
        </button>
      )}
    </div>
  );
}

export function LessonPanel(): JSX.Element | null {
  const [lesson, step] = [doc.value.lesson, currentStep.value];
  const top = useRef<HTMLElement>(null);
  useLayoutEffect(() => top.current?.parentElement?.scrollTo(0, 0), [step]);
  if (!lesson || !step) return null;
  const { steps, title } = lesson.content;
  const isLast = lesson.step === steps.length - 1;
  return (
    <article ref={top} class="lesson stack" data-testid="lesson">
      <div class="row spread">
        <button type="button" class="link" onClick={closeLesson}>
          All lessons
        </button>
        <small class="grow place">{title}</small>
        <small>
          {lesson.step + 1}/{steps.length}
        </small>
      </div>
      <h2 aria-live="polite">{step.title}</h2>
      <Prose text={step.text} />
      {step.task && <Task task={step.task} />}
      <div class="row">
        <Button icon="back" label="Back" disabled={!lesson.step} onClick={() => turnPage(-1)} />
        <Button label="Reset" disabled={work.value === step.work} onClick={() => tryOut(step.work)} />
        <span class="grow" />
        <Button
          look="primary"
          label={isLast ? (nextLesson.value ? "Next lesson" : "Finish") : "Next"}
          testId="next"
          onClick={() => turnPage(1)}
        />
      </div>
    </article>
  );
}
