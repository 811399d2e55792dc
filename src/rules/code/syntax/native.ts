import { loadAstGrep } from "../../../base/install/native-modules.js";

export const astGrep = loadAstGrep();
