// Keeps the map smooth at any size. The last finished picture is moved and scaled by CSS, which
// costs the script nothing, while the next is drawn out of sight, a few milliseconds a frame.

import { byId } from "./data.js";
import { paintPicture, prepareCanvas } from "./paint.js";
import { paintSelection } from "./selection.js";
import { View } from "./view.js";

const MILLISECONDS_A_FRAME = 7;

export class Stage {
  #front = { canvas: byId("front") };
  #back = { canvas: byId("back") };
  /** The whole map, which shows wherever a move uncovers what the front picture lacks. */
  #overview = { canvas: byId("overview") };
  #scene = { view: null, look: null, spot: null };
  #job = null;
  #isScheduled = false;
  #isSelectionStale = false;

  get view() {
    return this.#scene.view;
  }

  /** Changes any of the view, the look and the selected spot. */
  update(changes) {
    this.#isSelectionStale ||= this.#scene.spot !== null || "spot" in changes;
    Object.assign(this.#scene, changes);
    if (changes.look) this.#job = null;
    this.#schedule();
  }

  #schedule() {
    byId("map").setAttribute("aria-busy", "true");
    if (!this.#isScheduled) requestAnimationFrame(() => this.#frame());
    this.#isScheduled = true;
  }

  #frame() {
    this.#isScheduled = false;
    this.#job ??= this.#nextJob();
    if (this.#job) this.#work();
    this.#place(this.#overview);
    this.#place(this.#front);
    this.#back.canvas.style.visibility = "hidden";
    if (this.#isSelectionStale) this.#showSelection();
    if (this.#job || this.#isFrontStale() || this.#isOverviewStale()) this.#schedule();
    else byId("map").setAttribute("aria-busy", "false");
  }

  #isFrontStale() {
    return this.#front.view !== this.view || this.#front.look !== this.#scene.look;
  }

  #isOverviewStale() {
    const { look, view } = this.#overview;
    // A page in a hidden notebook cell starts with no size.
    return look !== this.#scene.look || view.width < this.view.width / 2;
  }

  #nextJob() {
    if (this.#isFrontStale()) return this.#start(this.#back, this.view);
    if (!this.#isOverviewStale()) return null;
    return this.#start(this.#overview, View.ofEverything(this.view.width, this.view.height));
  }

  #start(picture, view) {
    const { look } = this.#scene;
    const context = prepareCanvas(picture.canvas, view);
    Object.assign(picture, { view, look: null });
    return { picture, look, context, steps: paintPicture(context, view, look) };
  }

  #work() {
    const { picture, look, context, steps } = this.#job;
    const deadline = performance.now() + MILLISECONDS_A_FRAME;
    while (!steps.next().done) {
      // Browsers put drawing off. Reading a pixel makes them do it while the clock runs.
      context.getImageData(0, 0, 1, 1);
      if (performance.now() > deadline) return;
    }
    picture.look = look;
    if (picture === this.#back) [this.#front, this.#back] = [this.#back, this.#front];
    this.#job = null;
  }

  #place({ canvas, view, look }) {
    canvas.style.visibility = look ? "visible" : "hidden";
    if (!look) return;
    const [left, top] = this.view.toScreen(view.toMap([0, 0]));
    Object.assign(canvas.style, {
      width: `${view.width}px`,
      height: `${view.height}px`,
      transform: `translate(${left}px, ${top}px) scale(${this.view.scale / view.scale})`,
    });
  }

  #showSelection() {
    const context = prepareCanvas(byId("selection"), this.view);
    if (this.#scene.spot !== null) paintSelection(context, this.view, this.#scene.spot);
    this.#isSelectionStale = false;
  }
}
