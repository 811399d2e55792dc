export { RepomendError } from "./errors.js";
