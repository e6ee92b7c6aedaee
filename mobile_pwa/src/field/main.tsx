import { render } from "preact";
import { Logo } from "../design";

render(<Logo />, document.body);
