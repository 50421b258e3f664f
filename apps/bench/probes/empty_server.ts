/** The least that a server can do, as a bound on any handler's rate. `parse` also reads the rows. */

async function parseOnly(request: Request): Promise<Response> {
  const rows: unknown[] = await request.json();
  return Response.json(rows.map(() => ({ label: "no", probabilities: { no: 1 / 3, yes: 2 / 3 } })));
}

Deno.serve(
  { hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(`127.0.0.1:${port}`) },
  Deno.args[0] === "parse" ? parseOnly : () => new Response(),
);
