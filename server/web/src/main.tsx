import { render } from "preact";
import "./styles/index.css";

render(<a href="docs">The depotwise API</a>, document.body);
