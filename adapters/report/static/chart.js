// What all charts share: the run's data, the page's colours, and one way to draw.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
// A view's script adds its charts here, each as { id, draw, controls, listen }. One that has `controls`, the ids of the
// lists that redraw it, also follows the reader's choice: `draw` gets the chosen state and its number.
const charts = [];
const pageStyle = getComputedStyle(document.body);
const colour = Object.fromEntries(
  ["ink", "quiet", "line", "before", "accent", "good", "bad", "sop"].map((name) => [
    name,
    pageStyle.getPropertyValue(`--${name}`).trim(),
  ]),
);
const PALETTE = ["#14668f", "#e07b00", "#17794a", "#c22f2f", "#8a3ab9", "#7a5c3e", "#d4569b", "#5c6b78", "#00a3a3"];
const RAMP = ["#f5c242", "#a9c653", "#52b788", "#27979a", "#23709a", "#2b4785", "#2c2260"];
const RAMP_SCALE = RAMP.map((shade, step) => [step / (RAMP.length - 1), shade]);

// Plotly reads tags and entities in every label, so all of the user's text passes through here.
const plain = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
const clipped = (text, most = 24) => plain(text.length > most ? `${text.slice(0, most - 1)}…` : text);
const hoverText = (title, ...lines) => [`<b>${clipped(title, 120)}</b>`, ...lines.map(plain)].join("<br>");

const formats = [0, 1, 2, 3, 4].map(
  (decimals) => new Intl.NumberFormat("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }),
);
const figure = (value, decimals) => formats[decimals].format(value);
const isKnown = (value) => value !== null && value !== undefined;
const indices = (values) => values.map((_, index) => index);

function extent(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values.filter(isKnown)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

const axis = (title, more = {}) => ({
  title: { text: title, standoff: 8 },
  gridcolor: "#edf0f3",
  zeroline: false,
  automargin: true,
  separatethousands: true,
  ...more,
});

const colourBar = (title) => ({
  title: { text: title, side: "right" },
  thickness: 10,
  len: 0.8,
  outlinewidth: 0,
});

function draw(id, traces, layout) {
  const common = {
    font: { family: pageStyle.fontFamily, size: 12, color: colour.quiet },
    margin: { l: 10, r: 10, t: 30, b: 10 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    hovermode: "closest",
    hoverlabel: { bgcolor: "white", bordercolor: colour.before, font: { color: colour.ink }, align: "left" },
    modebar: { orientation: "v", bgcolor: "rgba(255,255,255,0.8)", color: colour.before, activecolor: colour.ink },
  };
  // The buttons are listed so that none of Plotly's own can offer to send the data anywhere.
  const config = {
    responsive: true,
    displaylogo: false,
    typesetMath: false,
    modeBarButtons: [["zoom2d", "pan2d", "autoScale2d", "toImage"]],
  };
  return Plotly.react(id, traces, { ...common, ...layout }, config);
}
