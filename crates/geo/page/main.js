import { byDistance, byNearestPlace } from "./colouring.js";
import { about, byId } from "./data.js";
import { listenForGestures, ZOOM_STEP } from "./gestures.js";
import { showHeading, showLegend, showRow, showScale, showTooltip } from "./panel.js";
import { dotNameAt, spotAt } from "./pick.js";
import { Stage } from "./stage.js";
import { View } from "./view.js";

const COLOURINGS = {
  nearest: () => byDistance(0),
  kth: () => byDistance(about.k - 1),
  which: byNearestPlace,
};

const map = byId("map");
const stage = new Stage();
/** Until the reader moves the map, it follows the window's size. */
let isFitted = true;

function moveTo(view) {
  stage.update({ view });
  showScale(view);
}

function steer(view) {
  isFitted = false;
  moveTo(view);
}

function fit() {
  isFitted = true;
  moveTo(View.ofEverything(map.clientWidth, map.clientHeight));
}

function colourBy(name) {
  const colouring = COLOURINGS[name]();
  document.querySelector(`input[value=${name}]`).checked = true;
  showLegend(colouring);
  stage.update({ colouring });
}

const controls = {
  pan: (right, down) => steer(stage.view.panned(right, down)),
  zoom: (factor, pixel) => steer(stage.view.zoomed(factor, pixel)),
  hover: (pixel) => showTooltip(pixel && dotNameAt(stage.view, pixel), pixel),
  pick(pixel) {
    const spot = pixel && spotAt(stage.view, pixel);
    showRow(spot);
    stage.update({ spot });
  },
};

showHeading();
fit();
// Among all vertices, the nearest to each is usually itself.
colourBy(about.totals.places || about.k < 2 ? "nearest" : "kth");

listenForGestures(map, controls);
byId("colourings").addEventListener("change", (event) => colourBy(event.target.value));
byId("zoom-in").addEventListener("click", () => controls.zoom(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => controls.zoom(1 / ZOOM_STEP));
byId("zoom-fit").addEventListener("click", fit);
window.addEventListener("resize", () => {
  if (isFitted) fit();
  else moveTo(stage.view.resized(map.clientWidth, map.clientHeight));
});
