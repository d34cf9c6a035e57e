// Search as you type. Symbols keep their letter case; names ignore case and accents.
(() => {
  const SHOWN = 40;
  const form = document.querySelector(".search");
  const input = form.querySelector("input");
  const popup = form.querySelector(".popup");
  const [list, status] = popup.children;
  const lang = document.documentElement.lang;
  const entries = [];
  const texts = new Map();
  let pending, active, request, timer;
  let dismissed = false; // After Escape, only the reader opens the list again, not a late result.

  // An IRI or a DOI, however its start is written. Wikidata's pages stand for its items.
  const address = (text) =>
    text.replace(/^<|>$/g, "").replace(/^https?:\/\/((dx\.)?doi\.org\/)?|^doi:/, "").replace("/wiki/", "/entity/");
  // Superscripts become digits, and look-alike letters become one.
  const plain = (symbol) =>
    symbol.normalize("NFKC").replace(/[_^]/g, "").replace(/−/g, "-").replace(/[\s·⋅*]+/g, " ");

  window.sikbSearchIndex = ({ languages, rows, weight }) => {
    const own = languages.indexOf(lang);
    for (const [type, terms] of Object.entries(rows)) {
      for (const [url, symbols, labels, others, titles] of terms) {
        const [label, title] = [labels[own] ?? labels[0], titles[own] ?? titles[0]];
        const names = [label, ...new Set([...labels, ...others, ...titles])];
        entries.push({
          type, url, weight, symbol: symbols[0], label, title,
          symbols: symbols.map(plain),
          // A spelling is found as it is written, and not by the names of its meanings.
          names: (type === "spelling" ? [""] : names).map((name) => ` ${words(name).join(" ")} `),
        });
      }
    }
  };

  window.sikbSearchTexts = ({ namespaces, rows }) => {
    for (const [url, [text, codes, peers]] of Object.entries(rows)) {
      const iris = peers.flatMap(([namespace, name]) => [address(namespaces[namespace] + name), name]);
      texts.set(url, { text: ` ${fold(text)} `, codes: new Set([...codes, ...iris]) });
    }
  };

  function load() {
    if (pending !== undefined) return;
    pending = 3;
    for (const name of ["terms", "units", "texts"]) {
      const done = () => {
        pending -= 1;
        if (document.activeElement === input && !dismissed) update();
      };
      const src = `${settings.root}assets/search-${name}.js`;
      document.head.append(element("script", { src, onload: done, onerror: done }));
    }
  }

  /** Lower is better, and undefined is no match. */
  function rank(entry, { symbol, parts, phrase, codes }) {
    const place = entry.symbols.indexOf(symbol);
    if (place >= 0) return entry.type === "kind" ? 1.5 : Math.min(place, 1); // μm is a unit first.
    const more = texts.get(entry.url);
    if (codes.some((code) => more?.codes.has(code))) return 2.5;
    if (!parts.length) return undefined;
    const { names, weight } = entry;
    if (names.includes(`${phrase} `)) return 2;
    if (names[0].startsWith(phrase)) return 3 + weight;
    if (names.some((name) => name.startsWith(phrase))) return 4 + weight;
    // A number must be whole: Resolution 1 is not Resolution 12. A year may be half typed.
    const found = (part) => {
      const start = /^\d\d?$/.test(part) ? new RegExp(` ${part}\\D`) : null;
      return names.some((name) => (start ? start.test(name) : name.includes(` ${part}`)));
    };
    if (parts.every(found)) return 5 + weight;
    const inText = (part) => found(part) || more?.text.includes(part.length > 3 ? ` ${part}` : ` ${part} `);
    return phrase.length > 3 && parts.every(inText) ? 9 : undefined;
  }

  function find(text) {
    const [symbol, parts] = [plain(text), words(text)];
    const phrase = ` ${parts.join(" ")}`;
    const codes = [address(text), text.replace(/^\w+:/, "")]; // qudt:KiloM and wd:Q11573 too.
    const length = (entry) => (entry.type === "decision" ? 20 : entry.label.length);
    return entries
      .map((entry) => [rank(entry, { symbol, parts, phrase, codes }), entry])
      .filter(([score]) => score !== undefined)
      .sort(([a, x], [b, y]) => a - b || (a > 2 ? length(x) - length(y) : x.weight - y.weight))
      .map(([, entry]) => entry);
  }

  function option({ url, symbol = "", label, title, type }, index) {
    const [base, subscript = ""] = ["constant", "kind"].includes(type) ? symbol.split("_") : [];
    const shown = base ? [element("i", {}, base), element("sub", {}, subscript)] : [symbol];
    const link = element(
      "a",
      { href: settings.home + url, id: `_result${index}`, tabIndex: -1 },
      element("span", {}, ...shown),
      element("span", {}, title || label, title ? element("small", {}, element("br"), label) : ""),
      element("small", {}, strings[type]),
    );
    link.setAttribute("role", "option");
    return link;
  }

  function show(found, message) {
    list.replaceChildren(...found.slice(0, SHOWN).map(option));
    list.hidden = !found.length;
    const count = strings.found.replace("{}", found.length);
    status.textContent = message || (found.length ? count : pending ? strings.loading : strings.nothing);
    open(true);
    select(0);
    list.scrollTop = 0;
  }

  function open(isOpen) {
    popup.hidden = !isOpen;
    input.setAttribute("aria-expanded", isOpen && !list.hidden);
    if (!isOpen) input.removeAttribute("aria-activedescendant");
  }

  function select(index) {
    const options = [...list.children];
    active = (index + options.length) % options.length;
    options.forEach((each, place) => each.setAttribute("aria-selected", place === active));
    if (options.length) input.setAttribute("aria-activedescendant", options[active].id);
    else input.removeAttribute("aria-activedescendant");
    return options[active];
  }

  /** The two sides of "quantity to unit", in the page's language or in English. */
  const sides = (text) => text.match(`^(.*\\d.*?) ?(?: ${strings.to} | to |→|->|=) ?(.+)$`)?.slice(1) ?? [];

  /** On a static host, a conversion leads to the page that can work it out. */
  function conversion(text) {
    const [quantity, to] = sides(text);
    if (settings.served || !to || !/^[-−+]?[.,]?\d/.test(text)) return [];
    const url = `convert.html?${new URLSearchParams({ quantity, to })}`;
    return [{ url, symbol: "=", label: strings.openConverter.replace("{}", () => text), type: "conversion" }];
  }

  /** On a static host, what the index lacks may still be a unit, such as ft mol/d. */
  function offerToRead(text) {
    const url = `convert.html?${new URLSearchParams({ unit: text })}`;
    show([{ url, label: strings.openReader.replace("{}", () => text), type: "unit" }], strings.nothing);
  }

  /** Under `sikb serve`: reads any unit expression, and converts "quantity to unit". */
  async function ask(text, found) {
    const [quantity, to] = sides(text);
    if (!to && found.some((entry) => entry.symbols.includes(plain(text)))) return;
    const parameters = new URLSearchParams(to ? { quantity, to, lang } : { text, lang });
    const { signal } = (request = new AbortController());
    try {
      const route = `${settings.root}api/${to ? "convert" : "unit"}?${parameters}`;
      const response = await fetch(route, { signal });
      const answer = await response.json();
      if (!response.ok) return void (found.length || show([], answer.error));
      const unit = to ? answer.unit : answer;
      // A user's own compound unit has no page.
      const [, name] = unit.iri.match(/\/sikb\/unit\/(.+)/) ?? [];
      const url = name ? `unit/${name}.html` : `convert.html?${new URLSearchParams(to ? { quantity, to } : { unit: text })}`;
      if (!to && (!("factor" in unit) || found.some((entry) => entry.label === unit.name))) return;
      const label = to ? answer.text.replace(/(?<=\d)\.(?=\d)/, settings.marker) : unit.name;
      const first = { url, symbol: to ? "=" : unit.symbol, label, type: to ? "conversion" : "unit" };
      show([first, ...found], answer.notices.join("; "));
    } catch {
      // The reader typed on, or the server has gone. The index's results stand.
    }
  }

  function stopAsking() {
    clearTimeout(timer);
    request?.abort();
  }

  function dismiss() {
    dismissed = true;
    stopAsking();
    open(false);
  }

  function update() {
    const text = input.value.trim();
    dismissed = false;
    stopAsking();
    if (!text) return open(false);
    const found = find(text);
    const offered = [...conversion(text), ...found];
    if (offered.length || pending || settings.served) show(offered);
    else offerToRead(text);
    // Words and years that the index knows need no server.
    const isName = found.length && /\p{L}{4}|^\d+$/u.test(text);
    if (settings.served && !pending && !isName) timer = setTimeout(() => ask(text, found), 200);
  }

  form.hidden = false;
  input.addEventListener("focus", () => (load(), update()));
  input.addEventListener("input", update);
  input.addEventListener("blur", dismiss);
  popup.addEventListener("mousedown", (event) => event.preventDefault()); // Keeps the focus.
  list.addEventListener("click", () => input.blur());
  input.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && popup.hidden) update();
    else if (step) select(active + step)?.scrollIntoView({ block: "nearest" });
    else if (event.key === "Escape" && !popup.hidden) dismiss();
    else return;
    event.preventDefault();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!popup.hidden) list.children[active]?.click();
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.closest("input, textarea, select")) return;
    event.preventDefault();
    input.select();
    input.focus();
  });
})();
