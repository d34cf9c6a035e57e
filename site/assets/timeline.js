// The timeline's filters and its year slider. Both are kept in the address.
"use strict";
(() => {
  const form = document.querySelector(".controls");
  const slider = document.querySelector(".slider");
  const [shownYear, year, counts] = slider.children;
  const lanes = document.querySelector(".lanes");
  const all = (selector) => [...document.querySelectorAll(selector)];
  const dots = all(".lane a[data-act]");
  const controls = [...form.querySelectorAll("select, input"), year];
  const hint = element("div", { className: "hint", hidden: true });

  function update() {
    const { body, subject, status, all: everything } = Object.fromEntries(new FormData(form));
    const now = Number(year.value);
    const shown = new Set();
    for (const lane of all(".lane[data-subjects]")) {
      lane.hidden = Boolean(subject) && !lane.dataset.subjects.split(" ").includes(subject);
      const drawing = lane.querySelector("svg");
      drawing.viewBox.baseVal.height = drawing.dataset.heights.split(" ")[everything ? 1 : 0];
    }
    for (const dot of dots) {
      const isAsked = Boolean(everything) || !dot.classList.contains("other");
      const matches = isAsked && (!body || dot.dataset.body === body) && (!status || dot.classList.contains(status));
      dot.toggleAttribute("hidden", !matches);
      if (matches && !dot.closest(".lane").hidden) shown.add(dot.dataset.act);
    }
    for (const arrow of all(".arrow")) {
      arrow.toggleAttribute("hidden", !arrow.dataset.acts.split(" ").every((act) => shown.has(act)));
    }
    for (const lane of all(".lane[data-subjects]")) lane.hidden ||= !lane.querySelector("svg a:not([hidden])");
    for (const part of all(".lane [data-year]")) part.classList.toggle("later-on", part.dataset.year > now);
    const { first, step } = lanes.dataset;
    const x = Number(first) + (now - year.min) * step;
    for (const cursor of all(".cursor")) cursor.setAttribute("transform", `translate(${x})`);
    for (const part of all(".stood [data-from]")) {
      part.hidden = now < part.dataset.from || now >= (part.dataset.until ?? Infinity);
    }
    for (const group of all(".stood section")) group.hidden = !group.querySelector("[data-from]:not([hidden])");
    const count = (group) => `${group.firstElementChild.textContent}: ${group.querySelectorAll("a:not([hidden])").length}`;
    counts.textContent = `${all("[data-group]:not([hidden])").map(count).join(" · ") || strings.definitions} ↓`;
    for (const each of [shownYear, ...all("h2 output")]) each.value = now;
    form.querySelector("output").value = strings.matching.replace("{}", shown.size);
  }

  function describe({ target }) {
    const dot = target.closest("a[data-act]");
    hint.hidden = !dot;
    if (!dot) return;
    hint.textContent = dot.getAttribute("aria-label");
    const { left, bottom } = dot.querySelector("circle").getBoundingClientRect();
    const room = document.documentElement.clientWidth - hint.offsetWidth - 8;
    Object.assign(hint.style, { left: `${Math.max(8, Math.min(left, room))}px`, top: `${bottom + 8}px` });
  }

  keepInAddress(controls, update);
  for (const dot of dots) {
    const title = dot.querySelector("title"); // The browser's own tip is for pages without scripts.
    dot.setAttribute("aria-label", title.textContent);
    title.remove();
  }
  for (const event of ["pointerover", "focusin"]) lanes.addEventListener(event, describe);
  for (const event of ["pointerleave", "focusout"]) lanes.addEventListener(event, () => (hint.hidden = true));
  document.querySelector("main").append(hint);
  form.hidden = slider.hidden = false;
  update();
  lanes.parentElement.scrollLeft = lanes.scrollWidth;
})();
