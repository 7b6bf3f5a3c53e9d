// The factors side by side, and a map of what each bus alone can take.

function drawRooms() {
  const { rooms, target, today } = data;
  const rows = indices(rooms);
  const bars = {
    type: "bar",
    orientation: "h",
    x: rooms.map((room) => room.factor),
    y: rows,
    text: rooms.map((room) => room.label),
    textposition: "outside",
    cliponaxis: false,
    marker: { color: rooms.map((room) => (room.is_answer ? colour.accent : colour.before)) },
    hoverinfo: "text",
    hovertext: rooms.map((room) => hoverText(room.title, `Factor: ${room.label}`, `Stopped by ${room.limit}`)),
    showlegend: false,
  };
  const atRisk = {
    name: "At the accepted risk",
    mode: "markers",
    x: rooms.map((room) => room.at_risk),
    y: rows,
    marker: { symbol: "diamond", size: 9, color: colour.ink, line: { color: "white", width: 1 } },
    hoverinfo: "x",
  };
  const marks = [["Today", today, colour.quiet], ["Target", target, colour.bad]].filter(([, x]) => x);
  const titles = { tickvals: rows, ticktext: rooms.map((room) => room.title), ticklabelstandoff: 6 };
  return draw("rooms-chart", atRisk.x.some(isKnown) ? [bars, atRisk] : [bars], {
    xaxis: axis("Factor", { range: [0, 1.1 * extent([...bars.x, target, today])[1]] }),
    yaxis: axis("", { autorange: "reversed", showgrid: false, ...titles }),
    bargap: 0.35,
    showlegend: true,
    legend: { x: 0.96, xanchor: "right", y: 1, yanchor: "bottom" },
    shapes: marks.map(([, x, color]) => ({ type: "line", x0: x, x1: x, yref: "paper", y0: 0, y1: 1, line: { color, width: 1, dash: "dash" } })),
    annotations: marks.map(([text, x, color]) => ({ text, x, yref: "paper", y: 1, yanchor: "bottom", showarrow: false, font: { color } })),
  });
}

// Capacity falls by orders of magnitude from a substation to a feeder's end, so the colours follow its logarithm.
function hostingMarker(kws) {
  const logs = kws.map((kw) => Math.log10(Math.max(kw, 1)));
  const [low, high] = extent(logs);
  const powers = [0, 1, 2, 3, 4, 5, 6, 7].map((power) => 10 ** power);
  const round = powers.flatMap((power) => (high - low > 3 ? [power] : [power, 2 * power, 5 * power]));
  const inside = round.filter((kw) => Math.log10(kw) >= low && Math.log10(kw) <= high);
  const ticks = inside.length > 1 ? inside : [10 ** low, 10 ** high];
  const colorbar = { ...colourBar("kW"), tickvals: ticks.map(Math.log10), ticktext: ticks.map((kw) => figure(kw, 0)) };
  return { color: logs, colorscale: RAMP_SCALE, colorbar, size: symbolSize * (buses.x.length > 200 ? 0.7 : 1), line: { width: 0 } };
}

function drawHosting() {
  const { kw, limit } = data.hosting;
  const about = (bus) => [isKnown(kw[bus]) && `${figure(kw[bus], 1)} kW`, limit[bus]].filter(Boolean);
  const hoverOf = { bus: (bus) => hoverText(`Bus ${buses.label[bus]}`, ...about(bus)), link: (link) => hoverText(links.label[link]) };
  const open = new Set(data.given.open.map((number) => switches[number][1]));
  const dots = (chosen, marker) => ({
    x: chosen.map((bus) => buses.x[bus]),
    y: chosen.map((bus) => buses.y[bus]),
    mode: buses.x.length <= MOST_BUS_LABELS ? "markers+text" : "markers",
    text: chosen.map((bus) => clipped(buses.label[bus], 12)),
    textposition: "top right",
    textfont: { size: 10 },
    hoverinfo: "text",
    hovertext: chosen.map(hoverOf.bus),
    showlegend: false,
    marker,
  });
  const known = indices(kw).filter((bus) => isKnown(kw[bus]));
  const sources = data.grid.sources.map((bus) => ({ at: [buses.x[bus], buses.y[bus]], text: hoverOf.bus(bus) }));
  const traces = [
    linesTrace(open, { color: colour.before, width: 0.7, dash: "3px,3px" }, hoverOf),
    linesTrace(indices(links.ends).filter((link) => !open.has(link)), { color: colour.before, width: 1.2 }, hoverOf),
    dots(indices(kw).filter((bus) => !isKnown(kw[bus])), { color: colour.before, size: symbolSize / 2 }),
    dots(known, hostingMarker(known.map((bus) => kw[bus]))),
    symbolsTrace("Source", sources, { symbol: "square", color: colour.ink }),
  ];
  const yaxis = { visible: false, scaleanchor: data.grid.to_scale ? "x" : false };
  return draw("hosting-chart", traces.filter((trace) => trace.x.length), { xaxis: { visible: false }, yaxis, showlegend: true });
}

charts.push({ id: "rooms-chart", draw: drawRooms }, { id: "hosting-chart", draw: drawHosting });
