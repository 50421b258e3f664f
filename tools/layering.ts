/**
 * A lint rule that holds imports to the layering. A project may import only those that its
 * project.json lists, and only by their package names, so nx's graph is the real one.
 * A test runs it, because `deno lint` 2.9 crashes now and then when it has a plugin.
 *
 * @module
 */
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";

interface Project {
  readonly root: string;
  readonly name: string;
  readonly implicitDependencies: readonly string[];
}

function findProject(path: string): Project | undefined {
  for (let root = dirname(path); root !== dirname(root); root = dirname(root)) {
    const file = join(root, "project.json");
    if (existsSync(file)) return { root, ...JSON.parse(readFileSync(file, "utf8")) };
  }
  return undefined;
}

/** The project that a package specifier names; undefined for npm and node. */
function packageProject(specifier: string): string | undefined {
  if (/^perspec(\/|$)/.test(specifier)) return "perspec";
  const name = specifier.match(/^@perspec\/([^/]+)/)?.[1];
  return name === "api" ? "perspec" : name;
}

function violation(file: string, specifier: string): string | undefined {
  const project = findProject(file);
  if (!project) return undefined;
  if (specifier.startsWith(".")) {
    const other = findProject(resolve(dirname(file), specifier));
    if (!other || !relative(project.root, other.root).split(sep).includes("..")) return undefined;
    // The workspace's own scripts may reach into what they build and test.
    if (project.name === "tools" && project.implicitDependencies.includes(other.name)) {
      return undefined;
    }
    return `${project.name} reaches into the files of ${other.name}; import its package`;
  }
  const target = packageProject(specifier);
  if (!target || target === project.name || project.implicitDependencies.includes(target)) {
    return undefined;
  }
  // A test may run its library through the public API, and use any library's test helpers.
  const isTest = /\.test\.ts$|[\\/]test(ing|data)[\\/]/.test(file);
  if (isTest && (target === "perspec" || specifier.endsWith("/testing"))) return undefined;
  return `${project.name} may not import ${target}; see docs/architecture.md`;
}

const plugin: Deno.lint.Plugin = {
  name: "perspec",
  rules: {
    layering: {
      create(context) {
        function inspect({ source }: { source: Deno.lint.Node | null }): void {
          if (source?.type !== "Literal" || typeof source.value !== "string") return;
          const message = violation(resolve(context.filename), source.value);
          if (message) context.report({ node: source, message });
        }
        return {
          ImportDeclaration: inspect,
          ImportExpression: inspect,
          ExportAllDeclaration: inspect,
          ExportNamedDeclaration: inspect,
          TSImportType: ({ argument }) =>
            argument.type === "TSLiteralType" && inspect({ source: argument.literal }),
        };
      },
    },
  },
};

export default plugin;
