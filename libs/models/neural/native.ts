export * from "@perspec/compute/native";
