export * from "perspec";
