// CodeMirror in place of the query's text box. The page's import map says where its modules are.
import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting, syntaxTree } from "@codemirror/language";
import { sparql } from "@codemirror/legacy-modes/mode/sparql";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

const KEYWORDS = `ASK CONSTRUCT DESCRIBE SELECT PREFIX DISTINCT WHERE OPTIONAL FILTER EXISTS UNION MINUS BIND
  VALUES GRAPH GROUP ORDER HAVING LIMIT OFFSET DESC COUNT SAMPLE GROUP_CONCAT LANG CONTAINS STRSTARTS REGEX`.split(/\s+/);

// The colours are in tools.css, which follows the reader's scheme.
const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.standard(tags.variableName)], class: "sparql-keyword" },
  { tag: tags.atom, class: "sparql-name" },
  { tag: tags.local(tags.variableName), class: "sparql-variable" },
  { tag: [tags.string, tags.meta], class: "sparql-string" },
  { tag: tags.comment, class: "sparql-comment" },
]);

/** Offers variables, prefixes and keywords, and after a prefix the graph's names under it. */
async function complete(context, read, terms) {
  const typed = context.matchBefore(/[?$]?[\w.:-]*/);
  const node = syntaxTree(context.state).resolveInner(context.pos, -1);
  const isText = /string|comment/.test(node.name) || context.state.sliceDoc(node.from, node.from + 1) === "<";
  if (isText || !(context.explicit || /^[?$]|^[A-Za-z](\w|.*:)/.test(typed.text))) return null;
  const query = read(context.state.doc.toString());
  if (/^[?$]/.test(typed.text)) {
    const others = query.tokens.filter(({ text, from }) => /^[?$]./.test(text) && from !== typed.from);
    return { from: typed.from, options: [...new Set(others.map(({ text }) => text))].map((label) => ({ label })) };
  }
  const [prefix, local] = typed.text.split(":");
  if (local === undefined) {
    const prefixes = [...query.prefixes].map(([name, detail]) => ({ label: `${name}:`, detail, boost: 1 }));
    return { from: typed.from, options: [...prefixes, ...KEYWORDS.map((label) => ({ label }))], validFor: /^\w*$/ };
  }
  // The query may have a prefix of its own for one of our namespaces.
  const usual = Object.keys(query.usual).find((name) => query.usual[name] === query.prefixes.get(prefix));
  const names = Object.entries((await terms())?.[usual] ?? {});
  const escaped = (name) => name.replace(/[^\w.-]|\.$/g, "\\$&");
  // The shortest name comes first: metre before metabolicEquivalent.
  const options = names.map(([label, detail]) => ({ label, detail, apply: escaped(label), boost: -Math.min(label.length, 99) }));
  return { from: typed.from + prefix.length + 1, options, validFor: /^[\w.-]*$/ };
}

/** Keeps the text box in step, and fires its `input` event, so that the page need not know the editor. */
export function edit(box, { read, terms, run }) {
  const keys = [
    { key: "Mod-Enter", run: () => (run(), true) },
    { key: "Ctrl-Enter", run: () => (run(), true) },
    { key: "Tab", run: acceptCompletion }, // With no list open, Tab leaves the editor.
  ];
  const changed = ({ docChanged, state }) => {
    if (!docChanged) return;
    box.value = state.doc.toString();
    box.dispatchEvent(new Event("input"));
  };
  const view = new EditorView({
    doc: box.value,
    extensions: [
      StreamLanguage.define(sparql),
      syntaxHighlighting(colours),
      lineNumbers(),
      history(),
      bracketMatching(),
      autocompletion({
        override: [(context) => complete(context, read, terms)],
        activateOnCompletion: ({ label }) => label.endsWith(":"),
        icons: false,
      }),
      keymap.of([...keys, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorState.phrases.of({ Completions: strings.completions }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": box.ariaLabel, "aria-describedby": "_keys", tabindex: 0 }),
      EditorView.updateListener.of(changed),
    ],
  });
  const hadFocus = document.activeElement === box;
  view.dispatch({ selection: { anchor: hadFocus ? box.selectionStart : 0 } });
  box.after(view.dom);
  box.hidden = true;
  if (hadFocus) view.focus();
  return {
    write: (insert) => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert } }),
    mark(faults) {
      const marks = faults.map(({ from, to, message, severity = "error" }) => ({ from, to, message, severity }));
      view.dispatch(setDiagnostics(view.state, marks));
    },
  };
}
