// A schedule over time: panels on one time axis. A long horizon shows as bands, and zooming brings the detail back.

const MOST_PERIODS = 1500;
const STRETCHES = 366;
const PANEL_PX = 130;
const PANEL_GAP_PX = 42;
const SWITCH_ROW_PX = 20;
const TIME_AXIS_PX = 56;

// Plotly shows a date as it is written, whatever the reader's own zone.
const timeOf = (period) => new Date(data.timeline.edges_s[period] * 1000).toISOString().slice(0, 19);

function periodAt(text) {
  const [day, clock = ""] = String(text).split(/[ T]/);
  const [hours = 0, minutes = 0, seconds = 0] = clock.split(":").map(Number);
  const at_s = Date.parse(day) / 1000 + hours * 3600 + minutes * 60 + seconds;
  const last = data.timeline.state.length - 1;
  return Math.min(Math.max(data.timeline.edges_s.findLastIndex((edge) => edge <= at_s), 0), last);
}

// Every period in view, or else a band from the lowest to the highest of each stretch, so that no peak is lost.
function curves(name, values, shade, [first, last], more = {}) {
  const count = last - first + 1;
  const size = count > MOST_PERIODS ? Math.ceil(count / STRETCHES) : 1;
  const starts = Array.from({ length: Math.ceil(count / size) }, (_, stretch) => first + stretch * size);
  const extents = starts.map((start) => extent(values.slice(start, Math.min(start + size, last + 1))));
  const edge = (side) => ({
    name,
    x: [...starts, last + 1].map(timeOf),
    y: [...extents, extents.at(-1)].map((ends) => (Number.isFinite(ends[side]) ? ends[side] : null)),
    mode: "lines",
    line: { color: shade, width: count > STRETCHES ? 1 : 1.7, shape: "hv" },
    legendgroup: name,
  });
  if (size === 1) return [{ ...edge(0), ...more }];
  return [
    { ...edge(0), ...more, name: `${name}, least`, showlegend: false },
    { ...edge(1), fill: "tonexty", fillcolor: `${shade}38` },
  ];
}

function spansTrace(name, spans, y, line) {
  return {
    name,
    x: spans.flatMap(([start, end]) => [timeOf(start), timeOf(end), null]),
    y: spans.flatMap(() => [y, y, null]),
    mode: "lines",
    line,
    hoverinfo: "skip",
    showlegend: false,
  };
}

function switchPanel({ switches: rows }) {
  const whole = [[0, data.timeline.state.length]];
  return {
    title: "Switches: a bar while open",
    height: SWITCH_ROW_PX * rows.length + 10,
    axis: { tickvals: indices(rows), ticktext: rows.map((row) => clipped(row.label)), range: [rows.length - 0.4, -0.6], showgrid: false },
    traces: rows.flatMap((row, y) => [
      spansTrace("Closed", whole, y, { color: colour.line, width: 2 }),
      spansTrace("Open", row.open, y, { color: colour.accent, width: 11 }),
    ]),
  };
}

function timelinePanels(visible) {
  const timeline = data.timeline;
  const series = (name, values, shade, more) => curves(name, values, shade, visible, more);
  const limit = (value) => spansTrace("Limit", [[0, timeline.state.length]], value, { color: colour.bad, width: 1, dash: "dash" });
  const [lower, upper] = data.grid.limits.map(extent);
  const panels = [
    ...timeline.sops.map((sop) => ({
      title: `SOP at ${clipped(sop.label, 40)}`,
      traces: [
        series("From side, MW", sop.p_from_mw, colour.sop),
        series("From side, Mvar", sop.q_from_mvar, PALETTE[1]),
        series("To side, Mvar", sop.q_to_mvar, PALETTE[8]),
      ],
    })),
    {
      title: "Loss, kW",
      axis: { rangemode: "tozero" },
      traces: [series("As given", timeline.given_loss, colour.before), series("Scheduled", timeline.loss, colour.accent)],
    },
    {
      title: "Voltage band, pu",
      traces: [
        series("Lowest", timeline.vmin, colour.accent),
        series("Highest", timeline.vmax, PALETTE[8], { fill: "tonexty", fillcolor: `${colour.accent}18` }),
        ...[lower, upper].filter(([low, high]) => low === high).map(([value]) => limit(value)),
      ],
    },
  ];
  if (timeline.switches.length) panels.unshift(switchPanel(timeline));
  if (timeline.infeasible.length) {
    const band = spansTrace("Broken", timeline.infeasible, 0, { color: colour.bad, width: 12 });
    panels.unshift({ title: "Violations", height: 16, axis: { visible: false }, traces: [band] });
  }
  if (timeline.loading.some(isKnown)) {
    panels.push({ title: "Highest loading, %", traces: [series("Loading", timeline.loading, colour.accent), limit(100)] });
  }
  return panels.map((panel) => ({ height: PANEL_PX, ...panel }));
}

function drawTimeline(range) {
  const last = data.timeline.state.length - 1;
  const panels = timelinePanels(range ? range.map(periodAt) : [0, last]);
  const height = panels.reduce((sum, panel) => sum + panel.height + PANEL_GAP_PX, 0);
  const layout = {
    height: height + TIME_AXIS_PX,
    margin: { l: 50, r: 30, t: 0, b: TIME_AXIS_PX },
    hovermode: "x unified",
    annotations: [],
    xaxis: axis(`Time, ${data.timeline.zone}`, {
      type: "date",
      anchor: `y${panels.length}`,
      range: range ?? [timeOf(0), timeOf(last + 1)],
      hoverformat: "%Y-%m-%d %H:%M",
    }),
  };
  let top = 1;
  const traces = panels.flatMap((panel, index) => {
    const suffix = index ? index + 1 : "";
    top -= PANEL_GAP_PX / height;
    const bottom = Math.max(top - panel.height / height, 0);
    const above = { y: top, yanchor: "bottom" };
    layout[`yaxis${suffix}`] = axis("", { domain: [bottom, top], fixedrange: true, ticklabelstandoff: 6, ...panel.axis });
    layout[`legend${suffix}`] = { orientation: "h", x: 1, xanchor: "right", traceorder: "normal", ...above };
    layout.annotations.push({ text: `<b>${panel.title}</b>`, xref: "paper", yref: "paper", x: 0, showarrow: false, ...above });
    top = bottom;
    return panel.traces.flat().map((trace) => ({ ...trace, yaxis: `y${suffix}`, legend: `legend${suffix}` }));
  });
  return draw("timeline-chart", traces, layout);
}

function followZoom(change) {
  if (change["xaxis.autorange"]) drawTimeline();
  else if (Object.keys(change).some((key) => key.startsWith("xaxis.range"))) {
    drawTimeline([...byId("timeline-chart").layout.xaxis.range]);
  }
}

charts.push({
  id: "timeline-chart",
  draw: () => drawTimeline(),
  listen(chart) {
    chart.on("plotly_click", (event) => choose(data.timeline.state[periodAt(event.points[0].x)]));
    chart.on("plotly_relayout", followZoom);
  },
});
