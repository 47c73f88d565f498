// Runs inside a lesson's page. It visits every screen, answer and step, and lists what is amiss
// at a phone's size.
() => {
  const faults = new Set(), byId = id => document.getElementById(id);
  const seen = one => one.getClientRects().length > 0;
  addEventListener("error", event => faults.add(event.message));

  function inspect(where) {
    const note = fault => faults.add(`${where}: ${fault}`);
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const {data, parentElement} = walker.currentNode;
      if (!data.trim() || !seen(parentElement)) continue;
      if (parseFloat(getComputedStyle(parentElement).fontSize) < 12) note(`small text "${data}"`);
      if (/undefined|NaN|\{\w+\}/.test(data)) note(`broken text "${data}"`);
    }
    for (const control of document.querySelectorAll("button, select, summary, a, [role=button], .switches label, #states label, #scrub")) {
      const {width, height} = control.getBoundingClientRect();
      if (seen(control) && Math.min(width, height) < 43.5) note(`small target ${control.outerHTML.slice(0, 50)}`);
    }
    if (document.documentElement.scrollWidth > innerWidth) note("scrolls sideways");
    if (byId("panes").innerHTML.includes("NaN")) note("broken picture");
    scrollTo(0, 0);
    const parts = seen(byId("move")) ? ["#panes", "#prompt", "#confirm"] : ["#panes", "#transport", "#narration p"];
    for (const part of parts) {
      if (document.querySelector(part).getBoundingClientRect().bottom > innerHeight) note(`${part} is off the screen`);
    }
  }

  function play(where) {
    inspect(where);
    if (seen(byId("transport"))) {
      for (let step = 0; step <= byId("scrub").max; step++) {
        byId("scrub").value = step;
        byId("scrub").dispatchEvent(new Event("input"));
        if (step % 5 === 2) inspect(`${where}, step ${step}`);
      }
    }
  }

  for (let screen = 1; screen < 50; screen++) {
    play(`screen ${screen}`);
    [...byId("choices").children].forEach((choice, k) => {
      choice.click();
      inspect(`screen ${screen}, answer ${k + 1}`);
    });
    if (!seen(byId("following"))) return [...faults];
    byId("following").click();
  }
  return ["the lesson has no end"];
}
