import "../main.ts";
