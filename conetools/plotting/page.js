"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const map = byId("map");
const pickers = {};
const view = { x: 0, y: 0, metresPerPixel: 1 };

function add(parent, tag, text = "", attributes = {}) {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  element.textContent = text;
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

// Numbers only order the list and size the bar. What is shown is the exact text.
function size(text) {
  const [top, bottom = 1] = text.split("/");
  return top / bottom;
}

function showSet() {
  const set = data.sets.find((s) => Object.entries(pickers).every(([key, p]) => s.labels[key] === p.value));
  const list = byId("route");
  const before = list.value;
  const count = `${set.routes.length} route${set.routes.length === 1 ? "" : "s"}`;
  byId("count").textContent = set.complete ? `${count}, shortest first` : `${count} so far: the search is incomplete`;
  list.replaceChildren();
  const numbered = set.routes.map((id, i) => ({ id, number: i + 1, total: data.routes[id].total }));
  for (const { id, number, total } of numbered.sort((a, b) => size(a.total) - size(b.total))) {
    add(list, "option", `${total} m (route ${number})`, { value: id });
  }
  list.value = before;
  if (list.selectedIndex < 0) list.selectedIndex = 0;
  const arcs = new Set(set.routes.flatMap((id) => data.routes[id].arcs));
  byId("others").setAttribute("d", [...arcs].map((arc) => data.arcs[arc][0]).join(""));
  showRoute();
}

function showRoute() {
  const route = data.routes[byId("route").value];
  const [body, foot] = byId("lengths").children;
  for (const part of [byId("chosen"), byId("bar"), byId("streets"), body, foot]) part.replaceChildren();
  if (!route) return;
  const names = [];
  for (const [path, category, name] of route.arcs.map((arc) => data.arcs[arc])) {
    add(add(byId("chosen"), "path", "", { d: path, stroke: data.colours[category] }), "title", name);
    if (name && name !== names.at(-1)) names.push(name);
  }
  byId("streets").textContent = names.join(" → ");
  route.outcome.forEach((metres, k) => {
    const row = add(body, "tr");
    const heading = add(row, "th");
    add(heading, "i").style.background = data.colours[k];
    heading.append(data.categories[k]);
    add(row, "td", `${metres} m`);
    Object.assign(add(byId("bar"), "div").style, { flexGrow: size(metres), background: data.colours[k] });
  });
  const total = add(foot, "tr");
  add(total, "th", "total");
  add(total, "td", `${route.total} m`);
}

function draw() {
  const { x, y, metresPerPixel } = view;
  const [width, height] = [map.clientWidth * metresPerPixel, map.clientHeight * metresPerPixel];
  map.setAttribute("viewBox", [x - width / 2, y - height / 2, width, height].join(" "));
  data.ends.forEach((end, i) => {
    byId("ends").children[i].setAttribute("transform", `translate(${end}) scale(${metresPerPixel})`);
  });
  const metres = 10 ** Math.floor(Math.log10(250 * metresPerPixel));
  byId("scale").textContent = metres < 1000 ? `${metres} m` : `${metres / 1000} km`;
  byId("scale").style.width = `${metres / metresPerPixel}px`;
}

function fit() {
  const [left, top, width, height] = data.box;
  view.x = left + width / 2;
  view.y = top + height / 2;
  view.metresPerPixel = Math.max(width / (map.clientWidth || 1), height / (map.clientHeight || 1));
  draw();
}

// The point that lies (right, down) pixels from the centre stays where it is.
function zoom(factor, right = 0, down = 0) {
  const next = Math.min(Math.max(view.metresPerPixel * factor, 0.1), 5000);
  view.x += right * (view.metresPerPixel - next);
  view.y += down * (view.metresPerPixel - next);
  view.metresPerPixel = next;
  draw();
}

for (const key of Object.keys(data.sets[0].labels)) {
  const label = add(byId("weights"), "label", `${{ omega: "ω", gamma: "γ" }[key] ?? key} `);
  pickers[key] = add(label, "select", "", { id: key });
  for (const value of new Set(data.sets.map((set) => set.labels[key]))) add(pickers[key], "option", value, { value });
  pickers[key].onchange = showSet;
}
for (const letter of "AB") {
  const marker = add(byId("ends"), "g");
  add(marker, "circle", "", { r: 10 });
  add(marker, "text", letter);
}
byId("meaning").hidden = !pickers.omega;
[byId("credit").textContent, byId("credit").href] = data.credit;
byId("background").setAttribute("d", data.streets);
byId("route").onchange = showRoute;
byId("in").onclick = () => zoom(0.6);
byId("out").onclick = () => zoom(1 / 0.6);
byId("fit").onclick = fit;
window.onresize = draw;
map.onwheel = (event) => {
  event.preventDefault();
  const frame = map.getBoundingClientRect();
  const [right, down] = [event.clientX - frame.left - frame.width / 2, event.clientY - frame.top - frame.height / 2];
  zoom(event.deltaY < 0 ? 0.8 : 1.25, right, down);
};
map.onpointerdown = (start) => {
  const { x, y } = view;
  map.setPointerCapture(start.pointerId);
  map.onpointermove = (event) => {
    view.x = x - (event.clientX - start.clientX) * view.metresPerPixel;
    view.y = y - (event.clientY - start.clientY) * view.metresPerPixel;
    draw();
  };
};
map.onpointerup = map.onpointercancel = () => (map.onpointermove = null);
showSet();
fit();
