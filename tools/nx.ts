/**
 * Runs nx under Node, because under Deno it exits 0 having done nothing. For the same reason a
 * command that should run targets fails here unless nx says that it did.
 */
const nx = new Deno.Command("node", {
  args: ["node_modules/.bin/nx", ...Deno.args],
  env: { NX_DAEMON: "false", NX_TUI: "false" },
  stdout: "piped",
}).spawn();

let output = "";
for await (const bytes of nx.stdout) {
  output += new TextDecoder().decode(bytes);
  await Deno.stdout.write(bytes);
}

const { code } = await nx.status;
const runsTargets = ["run", "run-many", "affected"].includes(Deno.args[0]);
if (code === 0 && runsTargets && !output.includes("Successfully ran")) {
  console.error("nx ran no target");
  Deno.exit(1);
}
Deno.exit(code);
