// The Pareto front, on the axes that the reader chooses.

function drawFront(_, chosen) {
  const { measures, feasible, recommended } = data.front;
  const [x, y, shade] = ["x", "y", "colour"].map((name) => measures[byId(`front-${name}`).selectedIndex]);
  const facts = (valueOf) =>
    measures.filter((each) => isKnown(valueOf(each))).map((each) => `${each.title}: ${figure(valueOf(each), each.decimals)}`);
  const ring = (plan, name, marker) => ({
    name,
    x: [x.values[plan]],
    y: [y.values[plan]],
    mode: "markers",
    marker,
    hoverinfo: "skip",
  });
  const traces = [
    {
      x: x.values,
      y: y.values,
      mode: "markers",
      showlegend: false,
      hoverinfo: "text",
      hovertext: feasible.map((_, plan) => hoverText(`Plan ${plan}`, ...facts((each) => each.values[plan]))),
      marker: {
        size: 11,
        symbol: feasible.map((keeps) => (keeps ? "circle" : "x")),
        color: shade.values,
        colorscale: RAMP_SCALE,
        colorbar: colourBar(plain(shade.title)),
        line: { color: "white", width: 1 },
      },
    },
    ring(chosen, "Shown", { symbol: "circle-open", size: 20, color: colour.ink, line: { width: 2 } }),
  ];
  if (isKnown(recommended)) {
    traces.push(ring(recommended, "Recommended", { symbol: "star-open", size: 26, color: colour.good, line: { width: 1.5 } }));
  }
  if (isKnown(x.given) && isKnown(y.given)) {
    traces.push({
      name: "As given",
      x: [x.given],
      y: [y.given],
      mode: "markers",
      marker: { symbol: "diamond-open", size: 14, color: colour.quiet, line: { width: 2 } },
      hoverinfo: "text",
      hovertext: [hoverText("As given", ...facts((each) => each.given))],
    });
    // First, so that a plan on the same spot takes the click.
    traces.unshift(traces.pop());
  }
  const layout = { xaxis: axis(plain(x.title)), yaxis: axis(plain(y.title)), uirevision: x.title + y.title };
  return draw("front-chart", traces, layout);
}

// Only the trace of all plans has a colour bar.
const clickedPlan = (event) => event.points.find((point) => point.data.marker.colorbar)?.pointIndex;

charts.push({
  id: "front-chart",
  draw: drawFront,
  controls: ["front-x", "front-y", "front-colour"],
  listen: (chart) => chart.on("plotly_click", (event) => choose(clickedPlan(event))),
});
