import "@perspec/api/worker";
