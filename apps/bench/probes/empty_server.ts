/** The least that a server can do, as a bound on any handler's rate. */
Deno.serve(
  { hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(`127.0.0.1:${port}`) },
  () => new Response(),
);
