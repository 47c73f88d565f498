// A page is a list of screens. Each has a view, which is a player or an exercise, and in a lesson
// also a text and perhaps a question. The player, practice and homework have one screen.

import {byId, element, enable, fill, page, setText, shared, words} from "./data.js";
import {Exercise} from "./exercise.js";
import {Multipliers} from "./multipliers.js";
import {Player} from "./player.js";
import {explainTerms, stopExplaining} from "./sentences.js";
import {keep, kept} from "./store.js";

let viewer = null;

export const takeKey = event => viewer.takeKey(event);

// Put a view on the stage. `memory` keeps the student's step or work in it.
function showView(view, memory) {
  const exercise = shared[view.exercise];
  viewer?.close();
  // The page's parts say which kinds of view they belong to.
  const bounding = exercise?.kind === "lower-bound";
  const kinds = exercise ? ["exercise", exercise.kind, bounding ? "" : "moves"] : ["player", view.panes.length > 1 ? "compare" : "run"];
  for (const part of document.querySelectorAll("[data-for]")) {
    part.hidden = !part.dataset.for.split(" ").some(kind => kinds.includes(kind));
  }
  document.body.dataset.view = kinds.join(" ");
  byId("live").hidden = !view.live;
  setText("remark", view.remark ?? "");
  viewer = exercise ? new (bounding ? Multipliers : Exercise)(view, memory.work ??= {}, keep) : new Player(view, memory.step ?? view.step, step => {
    memory.step = step;
    keep();
  });
  const {size: [across, down], to_scale: toScale} = viewer.pictures[0].drawing;
  byId("panes").dataset.count = viewer.pictures.length;
  byId("panes").style.setProperty("--shape", Math.max(down / across, toScale ? 0 : 0.75));
  viewer.start();
}

// Only Python writes this HTML, with all of a teacher's text escaped.
function fillWith(target, html) {
  target.innerHTML = html;
  return explainTerms(target);
}

function showReply(screen, memory) {
  const choice = screen.question?.choices[memory.chosen], evidence = memory.showsEvidence && choice?.view;
  [...byId("choices").children].forEach((button, k) => button.setAttribute("aria-pressed", k === memory.chosen));
  byId("reply").className = !choice ? "" : choice.right ? "right" : "wrong";
  byId("reply").replaceChildren(...(choice ? [element("b", {}, choice.heading), fillWith(element("div"), choice.reason)] : []));
  byId("evidence").hidden = !evidence;
  showView(evidence || screen.view, evidence ? {} : memory);
}

function showQuestion(screen, memory) {
  const choose = (chosen, showsEvidence) => {
    Object.assign(memory, {chosen, showsEvidence});
    keep();
    showReply(screen, memory);
  };
  byId("question").hidden = !screen.question;
  fillWith(byId("ask"), screen.question?.ask ?? "");
  byId("choices").replaceChildren(...(screen.question?.choices ?? []).map((choice, k) => {
    const button = fillWith(element("button"), choice.text);
    button.onclick = () => {
      choose(k, true);
      byId("answered").scrollIntoView({block: "nearest"});
    };
    return button;
  }));
  byId("return").onclick = () => {
    choose(memory.chosen, false);
    byId("choices").children[memory.chosen].focus();
  };
}

export function showScreen(place) {
  const count = page.screens.length, last = count - 1;
  kept.place = Math.max(0, Math.min(last, place));
  const screen = page.screens[kept.place], memory = kept.screens[kept.place] ??= {};
  stopExplaining();
  if (page.lesson) {
    setText("place", fill(words.place, {number: kept.place + 1, count}));
    setText("heading", screen.title);
    setText("evidence-text", words.evidence);
    setText("live-text", fill(words.live, {number: kept.place + 1}));
    fillWith(byId("text"), screen.text);
    enable("previous", kept.place > 0);
    byId("following").hidden = kept.place === last;
    byId("ending").hidden = kept.place < last;
    showQuestion(screen, memory);
  }
  showReply(screen, memory);
  keep();
}

export function turnTo(place) {
  if (place < 0 || place >= page.screens.length) return;
  showScreen(place);
  scrollTo(0, 0);
  byId("lesson").focus({preventScroll: true});
}
