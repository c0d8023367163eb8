// Ties each map to its table, and lets it zoom. The page is complete without this.
// Users' text is only ever moved as textContent.
"use strict";

const BOX_WIDTH = 1000;
const GREATEST_ZOOM = 64;
// In pixels: how near a pointer has to be, and how far it may slip in a click.
const MOUSE_REACH = 12, FINGER_REACH = 24, SLIP = 4;

const all = (root, selector) => [...root.querySelectorAll(selector)];
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));

function append(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

// strokesOf returns the points of each part of a path, in shares of the map's width.
function strokesOf(path) {
  return (path?.getAttribute("d") ?? "").split("M").slice(1).map(stroke =>
    stroke.split("L").map(point => point.split(" ").map(text => parseFloat(text) / BOX_WIDTH)));
}

function distanceToLeg([x, y], [fromX, fromY], [toX, toY]) {
  const dx = toX - fromX, dy = toY - fromY;
  const share = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(fromX + share * dx - x, fromY + share * dy - y);
}

// Viewport is the part of a map that is shown. Its left and top are in shares of the map's width.
class Viewport {
  constructor(map) {
    this.map = map;
    this.height = map.querySelector(".lines").viewBox.baseVal.height / BOX_WIDTH;
    const buttons = append(map, "div", { className: "zoom" });
    const button = (textContent, title, factor) =>
      append(buttons, "button", { textContent, title, ariaLabel: title, onclick: () => this.zoomBy(factor) });
    this.outward = [button("⤢", "Show all", 0), button("−", "Zoom out", 1 / 2)];
    button("+", "Zoom in", 2);
    this.show(1, 0, 0);
  }

  get pixels() { return this.map.clientWidth * this.zoom; }

  show(zoom, left, top) {
    this.zoom = zoom;
    this.left = clamp(left, 0, 1 - 1 / zoom);
    this.top = clamp(top, 0, this.height * (1 - 1 / zoom));
    const world = this.map.querySelector(".world");
    const shares = { x: -this.left, y: -this.top / this.height, width: 1, height: 1 };
    for (const [name, share] of Object.entries(shares)) world.setAttribute(name, 100 * zoom * share + "%");
    this.map.classList.toggle("zoomed", zoom > 1);
    this.map.style.setProperty("--grow", clamp(Math.sqrt(zoom), 1, 7 / this.map.style.getPropertyValue("--weight")));
    for (const button of this.outward) button.disabled = zoom === 1;
    const scale = this.map.querySelector(".scale span");
    if (scale) {
      scale.textContent = scale.dataset.length.replace(/[\d,.]+/, length =>
        (length.replaceAll(",", "") / zoom).toLocaleString("en", { maximumSignificantDigits: 3 }))
        .replace(/unit$/, "units").replace(/^1 units$/, "1 unit");
    }
  }

  // zoomBy keeps a point where it is on the screen, by default the middle.
  zoomBy(factor, [x, y] = [this.left + 0.5 / this.zoom, this.top + 0.5 * this.height / this.zoom]) {
    const zoom = clamp(this.zoom * factor, 1, GREATEST_ZOOM), kept = this.zoom / zoom;
    this.show(zoom, x - kept * (x - this.left), y - kept * (y - this.top));
  }

  pointAt(event) {
    const box = this.map.getBoundingClientRect();
    return [this.left + (event.clientX - box.left) / this.pixels, this.top + (event.clientY - box.top) / this.pixels];
  }

  onScreen([x, y]) { return [(x - this.left) * this.pixels, (y - this.top) * this.pixels]; }

  reveal([x, y]) {
    const [across, down] = this.onScreen([x, y]);
    if (across < 0 || down < 0 || across > this.map.clientWidth || down > this.map.clientHeight) {
      this.show(this.zoom, x - 0.5 / this.zoom, y - 0.5 * this.height / this.zoom);
    }
  }
}

// Explorer is a map and its table. An item is a route or a customer: a shape, and the row with the
// same index. A view is what is lit: {item, stop}, {type}, {point, text} or null.
class Explorer {
  constructor(root) {
    this.map = root.querySelector(".map");
    this.list = root.querySelector(".list");
    this.viewport = new Viewport(this.map);
    this.tip = append(this.map, "div", { className: "tip", role: "status" });
    const rows = all(root, ".row"), badges = all(root, ".badge"), idleIDs = all(root, ".idle-ids bdi");
    this.items = all(this.map, ".item").map((shape, at) => ({
      shape, row: rows[at], badge: badges[at],
      stops: strokesOf(shape.querySelector(".dots")).flat(),
      lines: all(shape, ".line, .legs").flatMap(strokesOf),
    }));
    this.idle = all(this.map, ".idle").flatMap(strokesOf).map(([point], at) => ({ point, text: idleIDs[at].textContent }));
    this.keys = all(root, ".legend [data-type]");
    this.chosen = null;
    for (const title of all(this.map, ".item title")) title.remove(); // the tip takes their place
    this.watchMap();
    this.watchRows();
    this.watchLegend();
  }

  watchMap() {
    const frame = this.map.querySelector(".frame"), viewport = this.viewport;
    let grip = null;
    frame.onpointerdown = event => { grip = { x: event.clientX, y: event.clientY, left: viewport.left, top: viewport.top }; };
    frame.onpointermove = event => {
      if (!event.buttons) return this.light(this.nearest(event) ?? this.chosen);
      if (!grip || viewport.zoom === 1) return;
      const dx = event.clientX - grip.x, dy = event.clientY - grip.y;
      if (!(grip.dragged ||= Math.hypot(dx, dy) > SLIP)) return;
      frame.setPointerCapture(event.pointerId);
      viewport.show(viewport.zoom, grip.left - dx / viewport.pixels, grip.top - dy / viewport.pixels);
      this.tip.textContent = "";
    };
    frame.onpointerleave = () => this.light(this.chosen);
    frame.onclick = event => { if (!grip?.dragged) this.choose(this.nearest(event)); };
    frame.ondblclick = event => { viewport.zoomBy(2, viewport.pointAt(event)); this.light(this.chosen); };
    frame.addEventListener("wheel", event => {
      if (!event.ctrlKey && !event.metaKey) return; // a plain wheel scrolls the page
      event.preventDefault();
      viewport.zoomBy(2 ** clamp(-event.deltaY / 100, -1, 1), viewport.pointAt(event));
      this.light(this.chosen);
    }, { passive: false });
    this.map.querySelector(".zoom").onclick = () => this.light(this.chosen);
  }

  // The table is one stop of the Tab key, and the arrows move within it.
  watchRows() {
    this.items.forEach((item, at) => {
      const row = item.row;
      row.tabIndex = at === 0 ? 0 : -1;
      row.onpointerenter = () => this.light({ item });
      row.onpointerleave = () => this.light(this.chosen);
      row.onclick = () => this.choose(this.chosen?.item === item ? null : { item });
      row.onfocus = () => { if (row.matches(":focus-visible")) this.choose({ item }); };
      row.onkeydown = event => {
        const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: this.items.length - 1 }[event.key];
        if (event.key === "Escape") this.choose(null);
        if (next === undefined) return;
        event.preventDefault();
        const target = this.items[clamp(next, 0, this.items.length - 1)];
        target.row.focus();
        this.choose({ item: target });
      };
    });
  }

  watchLegend() {
    for (const key of this.keys) {
      const type = key.dataset.type, toggle = () => this.choose(this.chosen?.type === type ? null : { type });
      Object.assign(key, { tabIndex: 0, role: "button", ariaPressed: "false", onclick: toggle });
      key.onpointerenter = () => this.light({ type });
      key.onpointerleave = () => this.light(this.chosen);
      key.onkeydown = event => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        toggle();
      };
    }
  }

  // nearest prefers a stop to a line, as every stop lies on one.
  nearest(event) {
    const here = this.viewport.pointAt(event);
    let reach = (event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH) / this.viewport.pixels, found = null;
    const offer = (from, to, view) => {
      const distance = distanceToLeg(here, from, to);
      if (distance < reach) [reach, found] = [distance, view];
    };
    for (const view of this.idle) offer(view.point, view.point, view);
    for (const item of this.items) item.stops.forEach((point, stop) => offer(point, point, { item, stop, point }));
    if (found) return found;
    for (const item of this.items) {
      for (const line of item.lines) line.slice(1).forEach((to, at) => offer(line[at], to, { item, point: here }));
    }
    return found;
  }

  choose(view) {
    this.chosen?.item?.row.classList.remove("chosen");
    this.chosen = view;
    for (const key of this.keys) key.ariaPressed = String(key.dataset.type === view?.type);
    if (view?.item) {
      const row = view.item.row;
      row.classList.add("chosen");
      for (const other of all(this.list, '.row[tabindex="0"]')) other.tabIndex = -1;
      row.tabIndex = 0;
      this.viewport.reveal(view.point ?? view.item.stops[0]);
    }
    this.light(view);
  }

  // light lifts copies of some shapes over the dimmed rest. A trip brings its vehicle's others along.
  light(view) {
    const day = view?.item?.row.dataset.day;
    const lit = this.items.filter(item => item === view?.item ||
      day && item.row.dataset.day === day || view?.type && item.row.dataset.type === view.type);
    for (const item of this.lit ?? []) for (const part of [item.row, item.badge]) part?.classList.remove("lit");
    for (const item of this.lit = lit) for (const part of [item.row, item.badge]) part?.classList.add("lit");
    this.map.classList.toggle("dimmed", lit.length > 0);
    this.map.querySelector(".lifted").replaceChildren(...lit.map(item => {
      const copy = item.shape.cloneNode(true);
      copy.classList.toggle("main", item === view.item);
      return copy;
    }));
    if (view?.item && view.point) this.scrollTo(view.item.row);
    this.showTip(view);
  }

  // scrollTo moves the table alone; scrollIntoView would move the page under the pointer.
  scrollTo(row) {
    const head = this.list.querySelector("thead").offsetHeight, list = this.list.getBoundingClientRect(), own = row.getBoundingClientRect();
    if (own.top < list.top + head || own.bottom > list.bottom - head) this.list.scrollTop += own.top - list.top - head;
  }

  showTip(view) {
    this.tip.textContent = view?.text ?? (view?.point ? describe(view) : "");
    if (!view?.point) return;
    const [x, y] = this.viewport.onScreen(view.point), { offsetWidth: width, offsetHeight: height } = this.tip;
    this.tip.style.left = clamp(x - width / 2, 0, this.map.clientWidth - width) + "px";
    this.tip.style.top = clamp(y > height + MOUSE_REACH ? y - height - MOUSE_REACH : y + FINGER_REACH, 0, this.map.clientHeight - height) + "px";
  }
}

function describe({ item: { row, stops }, stop }) {
  const text = selector => row.querySelector(selector)?.textContent;
  if (text(".price")) return `${text(".name")}\ndual price ${text(".price")}`;
  const route = `Route ${text(".number")}, ${text(".name")}\nload ${text(".load")}, cost ${text(".cost")}`;
  return stop === undefined ? route : `${all(row, ".stops bdi")[stop].textContent} (stop ${stop + 1} of ${stops.length})\n${route}`;
}

for (const root of all(document, ".explorer")) new Explorer(root);

// Not every browser unfolds a plan for a link to it, or anything for the printer.
for (const link of all(document, 'a[href^="#"]')) {
  link.addEventListener("click", () => document.getElementById(link.hash.slice(1))?.closest("details")?.setAttribute("open", ""));
}
addEventListener("beforeprint", () => {
  const folded = all(document, "details:not([open])");
  for (const fold of folded) fold.open = true;
  addEventListener("afterprint", () => { for (const fold of folded) fold.open = false; }, { once: true });
});
