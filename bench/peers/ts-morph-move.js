// The peer of `repomend move FROM TO --write`.
import { resolve } from "node:path";
import { Project } from "ts-morph";

const [from, to] = process.argv.slice(2);
const project = new Project({ tsConfigFilePath: "tsconfig.json" });
project.getSourceFileOrThrow(resolve(from)).move(resolve(to));
project.saveSync();
