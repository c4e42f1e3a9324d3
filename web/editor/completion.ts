// Statements, modules, buses, and instructions by name.

import { autocompletion, type Completion, type CompletionContext } from "@codemirror/autocomplete";
import { instructions, isByte, keywords, type ModuleInfo } from "../core.ts";
import { hex } from "../format.ts";
import type { Runner } from "../runner.ts";

function instructionsOf(module: ModuleInfo, lead: string): Completion[] {
  return instructions(module.id).map(({ name, bytes, meaning }) => {
    const digits = bytes.map(hex).join(" ");
    return { label: name, detail: digits, info: meaning, apply: lead + digits };
  });
}

function optionsAfter(before: string, module: ModuleInfo, runner: Runner): Completion[] {
  if (/^\s*$/.test(before)) {
    const statement = ([label, detail, info]: [string, string, string]) => ({
      label,
      detail,
      info,
      apply: detail ? `${label} ` : label,
      boost: 1,
    });
    return [...keywords(module.id).map(statement), ...instructionsOf(module, "cmd ")];
  }
  if (/^\s*cmd\s[^#"'/]*$/i.test(before)) return instructionsOf(module, "");
  if (/^\s*module\s+$/i.test(before)) return runner.modules.map(({ id, label }) => ({ label: id, info: label }));
  return /^\s*bus\s+$/i.test(before) ? module.buses.map((label) => ({ label })) : [];
}

export function completion(runner: Runner) {
  const source = (context: CompletionContext) => {
    const [word, module] = [context.matchBefore(/[\w$-]*/), runner.current?.module];
    if (!word || !module) return null;
    // Enter has to end the line after a byte or a whole word, and not take a suggestion.
    if (!context.explicit && (word.text.length < 2 || /^[\d$]/.test(word.text) || isByte(word.text))) return null;
    const before = context.state.sliceDoc(context.state.doc.lineAt(word.from).from, word.from);
    const options = optionsAfter(before, module, runner);
    const complete = options.some(({ label }) => label === word.text.toLowerCase());
    return complete && !context.explicit ? null : { from: word.from, options };
  };
  return autocompletion({ override: [source], icons: false });
}
