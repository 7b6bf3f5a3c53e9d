// Voltage and loading, before and after, and the saving step by step.

const MOST_VOLTAGE_TICKS = 40;

function voltageTrace(name, voltages, shade, sorted) {
  const order = indices(voltages).filter((bus) => !sorted || isKnown(voltages[bus]));
  if (sorted) order.sort((a, b) => voltages[a] - voltages[b]);
  return {
    name,
    y: order.map((bus) => voltages[bus]),
    hovertext: order.map((bus) => hoverText(`Bus ${buses.label[bus]}`, `${name}: ${figure(voltages[bus] ?? 0, 4)} pu`)),
    hoverinfo: "text",
    mode: voltages.length <= MOST_BUS_LABELS ? "lines+markers" : "lines",
    line: { color: shade, width: voltages.length > MOST_BUS_DOTS ? 1 : 1.8 },
    marker: { size: 5 },
  };
}

// A limit far from every voltage would only flatten the curves.
function limitTraces(voltages, sorted) {
  const [low, high] = extent(voltages);
  const reach = Math.max(0.35 * (high - low), 0.01);
  return data.grid.limits
    .map((limits, side) => (sorted ? limits.map(() => null).fill(extent(limits)[1 - side]) : limits))
    .map((limits) => limits.map((limit) => (limit > low - reach && limit < high + reach ? limit : null)))
    .filter((limits) => limits.some(isKnown))
    .map((y, shown) => ({
      name: sorted ? "Tightest limit" : "Limit",
      y,
      mode: "lines",
      line: { color: colour.bad, width: 1, dash: "dash", shape: "hvh" },
      hoverinfo: "y",
      showlegend: shown === 0,
    }));
}

function drawVoltage(plan) {
  const sorted = byId("voltage-order").value === "sorted";
  const before = data.given.voltage ?? [];
  const traces = [
    voltageTrace("As given", before, colour.before, sorted),
    voltageTrace("Plan", plan.voltage, colour.accent, sorted),
    ...limitTraces([...before, ...plan.voltage], sorted),
  ];
  const named = !sorted && buses.x.length <= MOST_VOLTAGE_TICKS;
  const ticks = named ? { tickvals: indices(buses.x), ticktext: buses.label.map((name) => clipped(name, 12)), tickfont: { size: 9 } } : {};
  const title = named ? "Bus" : sorted ? "Buses, from the lowest voltage" : "Buses, in the order of supply as given";
  return draw("voltage-chart", traces, { xaxis: axis(title, { showgrid: false, ...ticks }), yaxis: axis("Voltage, pu") });
}

function drawLoading({ busiest }) {
  const [unit, title] = data.grid.rated ? ["%", "Current, % of the limit"] : ["A", "Current, A"];
  const bars = (name, x, shade) => ({
    name,
    type: "bar",
    orientation: "h",
    x,
    y: indices(x),
    marker: { color: shade },
    hoverinfo: "text",
    hovertext: x.map((value, row) => hoverText(busiest.label[row], `${name}: ${figure(value ?? 0, 1)} ${unit}`)),
  });
  const nearLimit = data.grid.rated && extent([...busiest.before, ...busiest.after])[1] > 60;
  const limit = { type: "line", x0: 100, x1: 100, yref: "paper", y0: 0, y1: 1, line: { color: colour.bad, width: 1, dash: "dash" } };
  const rows = { tickvals: indices(busiest.label), ticktext: busiest.label.map((name) => clipped(name)), ticklabelstandoff: 6 };
  return draw("loading-chart", [bars("As given", busiest.before, colour.before), bars("Plan", busiest.after, colour.accent)], {
    xaxis: axis(title),
    yaxis: axis("", { autorange: "reversed", showgrid: false, ...rows }),
    bargap: 0.3,
    shapes: nearLimit ? [limit] : [],
  });
}

function drawStops({ stops }) {
  byId("stops").hidden = stops.length < 2;
  const points = [[0, 0, 0], ...stops];
  const trace = {
    name: "Saving",
    x: points.map(([step]) => step),
    y: points.map(([, saving_kw]) => saving_kw),
    mode: "lines+markers",
    line: { color: colour.accent, shape: "hv" },
    hoverinfo: "text",
    hovertext: points.map(([step, kw, percent]) => hoverText(`After step ${step}`, `${figure(kw, 1)} kW, ${figure(percent, 0)} %`)),
  };
  return draw("stops-chart", [trace], { xaxis: axis("Steps taken", { tickformat: "d" }), yaxis: axis("Loss saved, kW") });
}

charts.push(
  { id: "voltage-chart", draw: drawVoltage, controls: ["voltage-order"] },
  { id: "loading-chart", draw: drawLoading, controls: [] },
  { id: "stops-chart", draw: drawStops, controls: [] },
);
