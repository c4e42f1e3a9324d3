// The scripts under examples/. A file's folder is its module, and its first line is its title.

export interface Example {
  path: string;
  module: string;
  title: string;
  text: string;
  broken: boolean;
}

const files = import.meta.glob<string>("../../examples/*/*.lcd", { query: "?raw", import: "default", eager: true });

export const EXAMPLES: Example[] = Object.entries(files).map(([path, text]) => {
  const [module = "", file = ""] = path.split("/").slice(-2);
  const title = text.split("\n", 1)[0]?.replace(/^#\s*/, "") ?? file;
  return { path: `${module}/${file}`, module, title, text, broken: file.startsWith("broken") };
});
