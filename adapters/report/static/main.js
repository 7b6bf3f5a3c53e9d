// Keeps the whole page on the one plan or state that the reader has chosen.

let chosen = data.selected;
const planRows = [...document.querySelectorAll("#plans tbody tr")];
const shown = charts.filter((chart) => byId(chart.id));
const redraw = (chart) => chart.draw(data.states[chosen] ?? data.given, chosen);

async function choose(number) {
  if (!isKnown(number)) return;
  chosen = number;
  if (byId("choice")) byId("choice").selectedIndex = number;
  planRows.forEach((row, index) => row.setAttribute("aria-current", index === number));
  for (const slot of document.querySelectorAll(".slot")) {
    const template = slot.querySelectorAll(":scope > template")[number];
    if (template) slot.firstElementChild.replaceChildren(template.content.cloneNode(true));
  }
  await Promise.all(shown.filter((chart) => chart.controls).map(redraw));
  document.body.dataset.shown = number;
}

function fillContents() {
  for (const section of document.querySelectorAll("[data-menu]")) {
    const link = Object.assign(document.createElement("a"), { href: `#${section.id}`, textContent: section.dataset.menu });
    byId("contents").append(link);
  }
}

// A chart keeps its size in pixels, so it is drawn again at the paper's width.
function fitCharts(onPaper) {
  document.body.classList.toggle("on-paper", onPaper);
  for (const { id } of shown) if (byId(id).data) Plotly.relayout(id, { width: onPaper ? byId(id).clientWidth : null });
}

function listen() {
  for (const chart of shown) {
    chart.controls?.forEach((id) => byId(id)?.addEventListener("change", () => redraw(chart)));
    chart.listen?.(byId(chart.id));
  }
  planRows.forEach((row, index) => row.addEventListener("click", () => choose(index)));
  byId("choice")?.addEventListener("change", (event) => choose(event.target.selectedIndex));
  document.addEventListener("click", ({ target }) => target.dataset?.switch && zoomToSwitch(target.dataset.switch));
  addEventListener("beforeprint", () => fitCharts(true));
  addEventListener("afterprint", () => fitCharts(false));
}

async function start() {
  fillContents();
  await Promise.all([...shown.filter((chart) => !chart.controls).map(redraw), choose(chosen)]);
  listen();
  document.body.dataset.ready = "true";
}

start();
