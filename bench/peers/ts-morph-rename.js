// The peer of `repomend symbol FILE OLD NEW --write`, for a variable.
import { resolve } from "node:path";
import { Project } from "ts-morph";

const [file, name, newName] = process.argv.slice(2);
const project = new Project({ tsConfigFilePath: "tsconfig.json" });
project.getSourceFileOrThrow(resolve(file)).getVariableDeclarationOrThrow(name).rename(newName);
project.saveSync();
