// The chosen fault: where it is, who gets supply back and who waits, and its sheet.

const faultRows = [...document.querySelectorAll("#faults tbody tr")];
const linksAt = buses.x.map(() => []);
links.ends.forEach((ends, link) => ends.forEach((bus) => linksAt[bus].push(link)));

// The first state is the whole grid. A large grid has too many faults to make all of their states at once.
data.faults.forEach((fault) =>
  data.states.push({
    fault,
    sops: fault.sops,
    get open() {
      const open = new Set([...data.given.open, ...fault.isolated]);
      for (const number of fault.moved) if (!open.delete(number)) open.add(number);
      return [...open];
    },
  }),
);

function suppliedBuses(openSwitches) {
  const open = new Set(openSwitches.map((number) => switches[number][1]));
  const supplied = new Set(data.grid.sources);
  for (const bus of supplied) {
    for (const link of linksAt[bus]) if (!open.has(link)) links.ends[link].forEach((end) => supplied.add(end));
  }
  return supplied;
}

function sectionTraces(name, members, state, shade) {
  const inside = new Set(members);
  const open = new Set(state.open.map((number) => switches[number][1]));
  const within = indices(links.ends).filter((link) => !open.has(link) && links.ends[link].every((bus) => inside.has(bus)));
  const hoverOf = { bus: (bus) => hoverText(`Bus ${buses.label[bus]}`, name), link: (link) => hoverText(links.label[link], name) };
  const dots = members.map((bus) => ({ at: [buses.x[bus], buses.y[bus]], text: hoverOf.bus(bus) }));
  return [
    linesTrace(within, { color: shade, width: symbolSize / 3.5 }, hoverOf),
    symbolsTrace(name, dots, { color: shade, size: symbolSize * 0.55, line: { width: 0 } }),
  ];
}

function faultTraces(state) {
  const { fault } = state;
  const [before, isolated] = [data.given.open, [...data.given.open, ...fault.isolated]].map(suppliedBuses);
  const unserved = new Set(fault.unserved);
  const resupplied = [...before].filter((bus) => !isolated.has(bus) && !unserved.has(bus));
  const place = { at: along(fault.link, 0.5), text: hoverText(`Fault on ${links.label[fault.link]}`) };
  return {
    sections: [...sectionTraces("Resupplied", resupplied, state, colour.accent), ...sectionTraces("Unserved", fault.unserved, state, PALETTE[1])],
    place: [symbolsTrace("Fault", [place], { symbol: "star", color: colour.bad, size: 20 })],
  };
}

function drawFaultedNetwork(state) {
  const { sections, place } = state.fault ? faultTraces(state) : { sections: [], place: [] };
  byId("network-colour").disabled = Boolean(state.fault);
  const traces = [...gridTraces(state, state), ...sections, ...switchTraces(state), ...place].filter((trace) => trace.x.length);
  const yaxis = { visible: false, scaleanchor: data.grid.to_scale ? "x" : false };
  return draw("network-chart", traces, { xaxis: { visible: false }, yaxis, showlegend: true, uirevision: 1 });
}

function chooseNearestFault({ points: [point] }) {
  const distance = ({ link }) => Math.hypot(...along(link, 0.5).map((at, side) => at - (side ? point.y : point.x)));
  const distances = data.faults.map(distance);
  if (distances.length) choose(1 + distances.indexOf(extent(distances)[0]));
}

// While the network shows all faults, the sheet is that of the worst.
function showSheet(state, number) {
  const fault = state.fault ?? data.faults[0];
  faultRows.forEach((row, index) => row.setAttribute("aria-current", index + 1 === number));
  byId("fault-sentence").textContent = fault.sentence;
  byId("fault-flaws").textContent = fault.flaws && `Heed: ${fault.flaws}.`;
  const cell = (text, column) =>
    Object.assign(document.createElement("td"), { textContent: text, className: data.sheet_headers[column][0] === ">" ? "n" : "" });
  const rows = fault.sheet.map((texts, index) => {
    const row = Object.assign(document.createElement("tr"), { className: fault.tones[index] });
    row.append(...texts.map(cell));
    return row;
  });
  document.querySelector("#steps tbody").replaceChildren(...rows);
}

Object.assign(
  charts.find((chart) => chart.id === "network-chart"),
  { draw: drawFaultedNetwork, listen: (chart) => chart.on("plotly_click", chooseNearestFault) },
);
charts.push({
  id: "steps",
  draw: showSheet,
  controls: [],
  listen: () => faultRows.forEach((row, index) => row.addEventListener("click", () => choose(index + 1))),
});
