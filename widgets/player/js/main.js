/** The player as a widget. */

import { render } from "./player.js";

export default { render };
