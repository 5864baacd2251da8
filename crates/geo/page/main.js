import { categoryAt } from "./category.js";
import { byDistance, byNearestPlace } from "./colouring.js";
import { byId } from "./data.js";
import { showBands, showFigures } from "./figures.js";
import { listenForGestures, ZOOM_STEP } from "./gestures.js";
import { revealRow, showFrame, showHeading, showLegend, showRow } from "./panel.js";
import { showScale, showTooltip } from "./panel.js";
import { dotNameAt, spotAt } from "./pick.js";
import { withPins } from "./selection.js";
import { Stage } from "./stage.js";
import { View } from "./view.js";

const COLOURINGS = {
  nearest: () => byDistance(category, 0),
  kth: () => byDistance(category, category.k - 1),
  which: () => byNearestPlace(category),
};

const map = byId("map");
const stage = new Stage();
/** Until the reader moves the map, it follows the window's size. */
let isFitted = true;
let category = categoryAt(0);
// Among all vertices, the nearest to each is usually itself.
let chosenColouring = category.placesAreVertices && !category.totals.places ? "kth" : "nearest";
/** The last click, as a view and a pixel, so that another category can answer it too. */
let click = null;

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

function showLook() {
  const name = chosenColouring === "kth" && category.k < 2 ? "nearest" : chosenColouring;
  const colouring = COLOURINGS[name]();
  const showsCatchments = byId("show-catchments").checked;
  document.querySelector(`#colourings [value=${name}]`).checked = true;
  showLegend(colouring);
  showBands(category, showsCatchments);
  stage.update({ look: { category, colouring, showsCatchments } });
}

function showClick() {
  const found = click && spotAt(category, ...click);
  const spot = found && withPins(category, found);
  showRow(category, spot);
  stage.update({ spot });
}

function showCategory() {
  showHeading(category);
  showFigures(category);
  showLook();
  showClick();
}

const controls = {
  pan: (right, down) => steer(stage.view.panned(right, down)),
  zoom: (factor, pixel) => steer(stage.view.zoomed(factor, pixel)),
  hover: (pixel) => showTooltip(pixel && dotNameAt(category, stage.view, pixel), pixel),
  pick(pixel) {
    click = pixel && [stage.view, pixel];
    showClick();
    if (click) revealRow();
  },
};

showFrame();
fit();
showCategory();

listenForGestures(map, controls);
byId("categories").addEventListener("change", (event) => {
  category = categoryAt(Number(event.target.value));
  showCategory();
});
byId("colourings").addEventListener("change", (event) => {
  chosenColouring = event.target.value;
  showLook();
});
byId("show-catchments").addEventListener("change", showLook);
byId("zoom-in").addEventListener("click", () => controls.zoom(ZOOM_STEP));
byId("zoom-out").addEventListener("click", () => controls.zoom(1 / ZOOM_STEP));
byId("zoom-fit").addEventListener("click", fit);
window.addEventListener("resize", () => {
  if (isFitted) fit();
  else moveTo(stage.view.resized(map.clientWidth, map.clientHeight));
});
