// The network. It needs no WebGL, which control rooms' remote desktops often lack.

const { buses, links, switches } = data.grid;
const MOST_BUS_DOTS = 1500;
const MOST_BUS_LABELS = 70;
const symbolSize = buses.x.length > MOST_BUS_DOTS ? 7 : buses.x.length > 200 ? 10 : 13;

function along(link, share) {
  const [from, to] = links.ends[link];
  return ["x", "y"].map((axisName) => buses[axisName][from] * (1 - share) + buses[axisName][to] * share);
}

// Buses come in the order of supply, so links join into long strokes, which keeps 10,000 buses quick.
function linesTrace(numbers, line, hoverOf) {
  const trace = { x: [], y: [], hovertext: [], mode: "lines", line, hoverinfo: "text", showlegend: false };
  const add = (x, y, text) => {
    trace.x.push(x);
    trace.y.push(y);
    trace.hovertext.push(text);
  };
  const addBus = (bus) => add(buses.x[bus], buses.y[bus], hoverOf.bus(bus));
  const farEnd = (link) => Math.max(...links.ends[link]);
  let penAt = null;
  for (const link of [...numbers].sort((a, b) => farEnd(a) - farEnd(b))) {
    const nearEnd = Math.min(...links.ends[link]);
    if (nearEnd !== penAt) {
      add(null, null, "");
      addBus(nearEnd);
    }
    add(...along(link, 0.5), hoverOf.link(link));
    addBus((penAt = farEnd(link)));
  }
  return trace;
}

function symbolsTrace(name, items, marker) {
  return {
    name,
    x: items.map((item) => item.at[0]),
    y: items.map((item) => item.at[1]),
    hovertext: items.map((item) => item.text),
    mode: "markers",
    hoverinfo: "text",
    marker: { size: symbolSize, line: { color: "white", width: 1.2 }, ...marker },
  };
}

function hoverTexts(state) {
  const facts = (of, index) =>
    data.colourings
      .filter((each) => each.of === of && isKnown(state[each.key]?.[index]))
      .map((each) => `${each.title}: ${figure(state[each.key][index], each.decimals)} ${each.unit}`);
  const busTexts = buses.label.map((name, bus) => hoverText(`Bus ${name}`, ...facts("buses", bus)));
  return { bus: (bus) => busTexts[bus], link: (link) => hoverText(links.label[link], ...facts("links", link)) };
}

// One scale for the plan and the grid as given, so that the two can be compared. A link takes its worse end's colour.
function colouring(state, plan) {
  const { key, title, unit, of, high_is_bad } = data.colourings[byId("network-colour")?.selectedIndex] ?? {};
  const values = state[key];
  const [low, high] = extent([...(plan[key] ?? []), ...(data.given[key] ?? [])]);
  if (!values || low > high) return null;
  const shades = high_is_bad ? [...RAMP].reverse() : RAMP;
  const shade = (value) => Number.isFinite(value) && shades[Math.round(((value - low) / (high - low || 1)) * (RAMP.length - 1))];
  const worseEnd = (link) => extent(links.ends[link].map((bus) => values[bus]))[high_is_bad ? 1 : 0];
  const colorbar = colourBar(plain(`${title}, ${unit}`));
  return {
    ofLink: (link) => shade(of === "buses" ? worseEnd(link) : values[link]) || colour.before,
    ofBus: (bus) => (of === "buses" && shade(values[bus])) || colour.quiet,
    marker: { color: [low], cmin: low, cmax: high, colorscale: RAMP_SCALE, reversescale: high_is_bad, colorbar },
  };
}

function gridTraces(state, plan) {
  const hoverOf = hoverTexts(state);
  const shading = colouring(state, plan);
  const open = new Set(state.open.map((number) => switches[number][1]));
  const byShade = new Map();
  for (const link of indices(links.ends).filter((each) => !open.has(each))) {
    const shade = shading?.ofLink(link) ?? colour.quiet;
    if (!byShade.has(shade)) byShade.set(shade, []);
    byShade.get(shade).push(link);
  }
  const width = buses.x.length > MOST_BUS_DOTS ? 0.9 : symbolSize / 5.5;
  const traces = [
    linesTrace(open, { color: colour.before, width: width / 2, dash: "3px,3px" }, hoverOf),
    ...[...byShade].map(([shade, numbers]) => linesTrace(numbers, { color: shade, width }, hoverOf)),
  ];
  if (shading) traces.push({ x: [null], y: [null], mode: "markers", marker: shading.marker, showlegend: false });
  if (buses.x.length <= MOST_BUS_DOTS) {
    traces.push({
      x: buses.x,
      y: buses.y,
      hoverinfo: "skip",
      showlegend: false,
      mode: buses.x.length <= MOST_BUS_LABELS ? "markers+text" : "markers",
      text: buses.label.map((name) => clipped(name, 12)),
      textposition: "top right",
      textfont: { size: 10 },
      marker: { size: width * 2.4, color: shading ? indices(buses.x).map(shading.ofBus) : colour.quiet, line: { width: 0 } },
    });
  }
  const sources = data.grid.sources.map((bus) => ({ at: [buses.x[bus], buses.y[bus]], text: hoverOf.bus(bus) }));
  const transformers = links.transformers.map((link) => ({ at: along(link, 0.5), text: hoverOf.link(link) }));
  return [
    ...traces,
    symbolsTrace("Transformer", transformers, { symbol: "hexagon", color: colour.quiet, size: symbolSize * 0.8 }),
    symbolsTrace("Source", sources, { symbol: "square", color: colour.ink }),
  ];
}

function switchTraces(state) {
  const item = (number, ...lines) => {
    const [name, link, share] = switches[number];
    return { at: along(link, share), text: hoverText(name, ...lines) };
  };
  const [before, after] = [new Set(data.given.open), new Set(state.open)];
  const sites = new Set(state.sops.map((sop) => sop.switch));
  const free = state.open.filter((number) => !sites.has(number));
  const stays = free.filter((number) => before.has(number)).map((number) => item(number, "Normally open point"));
  const opened = free.filter((number) => !before.has(number)).map((number) => item(number, "To be opened"));
  const closed = data.given.open.filter((number) => !after.has(number)).map((number) => item(number, "To be closed"));
  const sops = state.sops.map((sop) => item(sop.switch, "SOP", ...sop.lines));
  return [
    symbolsTrace("Open", stays, { color: "white", size: symbolSize * 0.7, line: { color: colour.quiet, width: 1.3 } }),
    symbolsTrace("To close", closed, { color: colour.good }),
    symbolsTrace("To open", opened, { symbol: "x", color: colour.bad }),
    symbolsTrace("SOP", sops, { symbol: "diamond", color: colour.sop, size: 16 }),
  ];
}

function drawNetwork(plan) {
  const state = byId("network-state")?.selectedIndex === 1 ? data.given : plan;
  const traces = [...gridTraces(state, plan), ...switchTraces(state)].filter((trace) => trace.x.length);
  const yaxis = { visible: false, scaleanchor: data.grid.to_scale ? "x" : false };
  return draw("network-chart", traces, { xaxis: { visible: false }, yaxis, showlegend: true, uirevision: 1 });
}

charts.push({ id: "network-chart", draw: drawNetwork, controls: ["network-state", "network-colour"] });

// Brings a switch to the middle, with about a hundred buses around it.
function zoomToSwitch(number) {
  const [, link, share] = switches[number];
  const [x, y] = along(link, share);
  const distances = indices(buses.x).map((bus) => Math.hypot(buses.x[bus] - x, buses.y[bus] - y));
  const reach = distances.sort((a, b) => a - b)[Math.min(100, Math.floor(distances.length / 2))] || 0.1;
  const arrow = { x, y, text: clipped(switches[number][0], 60), bgcolor: "white", ay: -40, standoff: 8 };
  byId("network").scrollIntoView();
  return Plotly.relayout("network-chart", {
    "xaxis.range": [x - reach, x + reach],
    "yaxis.range": [y - reach, y + reach],
    annotations: [arrow],
  });
}
