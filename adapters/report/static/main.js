// Keeps the whole page on the one plan or state that the reader has chosen.

let chosen = data.selected;
const chosenState = () => data.states[chosen] ?? data.given;
const planRows = [...document.querySelectorAll("#plans tbody tr")];

// Each chart that follows the choice, with the controls that redraw it.
const charts = [
  { id: "front-chart", redraw: () => drawFront(chosen), controls: ["front-x", "front-y", "front-colour"] },
  { id: "network-chart", redraw: () => drawNetwork(chosenState()), controls: ["network-state", "network-colour"] },
  { id: "voltage-chart", redraw: () => drawVoltage(chosenState()), controls: ["voltage-order"] },
  { id: "loading-chart", redraw: () => drawLoading(chosenState()), controls: [] },
].filter((chart) => byId(chart.id));

async function choose(number) {
  if (!isKnown(number)) return;
  chosen = number;
  if (byId("choice")) byId("choice").selectedIndex = number;
  planRows.forEach((row, index) => row.setAttribute("aria-current", index === number));
  for (const slot of document.querySelectorAll(".slot")) {
    const template = slot.querySelectorAll(":scope > template")[number];
    if (template) slot.firstElementChild.replaceChildren(template.content.cloneNode(true));
  }
  await Promise.all(charts.map((chart) => chart.redraw()));
  document.body.dataset.shown = number;
}

function fillContents() {
  for (const section of document.querySelectorAll("[data-menu]")) {
    const link = Object.assign(document.createElement("a"), { href: `#${section.id}`, textContent: section.dataset.menu });
    byId("contents").append(link);
  }
}

function listen() {
  for (const { redraw, controls } of charts) controls.forEach((id) => byId(id)?.addEventListener("change", redraw));
  planRows.forEach((row, index) => row.addEventListener("click", () => choose(index)));
  byId("choice")?.addEventListener("change", (event) => choose(event.target.selectedIndex));
  byId("changes")?.addEventListener("click", ({ target }) => target.dataset.switch && zoomToSwitch(target.dataset.switch));
  byId("front-chart")?.on("plotly_click", (event) => choose(clickedPlan(event)));
  byId("timeline-chart")?.on("plotly_click", (event) => choose(data.timeline.state[periodAt(event.points[0].x)]));
  byId("timeline-chart")?.on("plotly_relayout", followZoom);
}

async function start() {
  fillContents();
  const fixed = {
    "timeline-chart": drawTimeline,
    "convergence-chart": drawConvergence,
    "algorithms-chart": drawAlgorithms,
    "trials-chart": drawTrials,
  };
  const drawings = Object.entries(fixed).map(([id, drawOnce]) => byId(id) && drawOnce());
  await Promise.all([...drawings, choose(chosen)]);
  listen();
  document.body.dataset.ready = "true";
}

start();
