// How the searches converged.

const shadeOf = (index) => PALETTE[index % PALETTE.length];
const convergenceAxes = (scale) => ({ xaxis: axis("Candidates solved", scale), yaxis: axis("Loss, kW") });

function drawConvergence() {
  const { curves } = data;
  const traces = curves.flatMap((curve, index) => {
    const line = { color: shadeOf(index), width: 2, shape: "hv" };
    const common = { name: `Search ${curve.trial}`, legendgroup: `${index}`, x: curve.evaluations };
    const within = curve.loss.map((loss, step) => (curve.feasible[step] ? loss : null));
    return [
      { ...common, y: curve.loss, mode: "lines", line: { ...line, width: 1.2, dash: "dot" }, showlegend: false },
      { ...common, y: within, mode: within.length > 1 ? "lines" : "markers", line, hoverinfo: "skip" },
    ];
  });
  return draw("convergence-chart", traces, { ...convergenceAxes({ type: "linear" }), showlegend: curves.length > 1 });
}

function drawAlgorithms() {
  const traces = data.algorithms.flatMap(({ label, evaluations, quartiles: [low, median, high] }, index) => {
    const common = { name: plain(label), legendgroup: `${index}`, x: evaluations, mode: "lines" };
    const edge = { ...common, line: { width: 0 }, hoverinfo: "skip", showlegend: false };
    return [
      { ...edge, y: low },
      { ...edge, y: high, fill: "tonexty", fillcolor: `${shadeOf(index)}1c` },
      { ...common, y: median, line: { color: shadeOf(index), width: 2, dash: index < PALETTE.length ? "solid" : "dash" } },
    ];
  });
  return draw("algorithms-chart", traces, convergenceAxes({ type: "log", dtick: "D2", minorloglabels: "complete" }));
}

function drawTrials() {
  const { algorithms } = data;
  const traces = algorithms.map(({ label, seeds, loss, feasible }, index) => ({
    x: loss,
    y: seeds.map((_, trial) => index + 0.5 * ((trial + 0.5) / seeds.length - 0.5)),
    mode: "markers",
    marker: { color: shadeOf(index), size: 8, opacity: 0.8, symbol: feasible.map((keeps) => (keeps ? "circle" : "x")) },
    hoverinfo: "text",
    hovertext: seeds.map((seed, trial) => hoverText(label, `Seed ${seed}: ${figure(loss[trial] ?? 0, 2)} kW`)),
  }));
  const rows = { tickvals: indices(algorithms), ticktext: algorithms.map(({ label }) => clipped(label, 32)) };
  const yaxis = axis("", { range: [algorithms.length - 0.5, -0.5], ticklabelstandoff: 6, ...rows });
  return draw("trials-chart", traces, { xaxis: axis("Loss, kW"), yaxis, showlegend: false });
}

charts.push(
  { id: "convergence-chart", draw: drawConvergence },
  { id: "algorithms-chart", draw: drawAlgorithms },
  { id: "trials-chart", draw: drawTrials },
);
