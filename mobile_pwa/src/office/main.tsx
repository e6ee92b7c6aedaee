import { render } from "preact";
import "../design";
import "./styles/shell.css";
import "./styles/parts.css";
import "./styles/tables.css";
import "./styles/forms.css";
import "./styles/pages.css";
import "./styles/figures.css";
import "./styles/setup.css";
import { App } from "./shell/App";

render(<App />, document.body);
