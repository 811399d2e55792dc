import { loadAstGrep } from "../../../native-modules.js";

export const astGrep = loadAstGrep();
