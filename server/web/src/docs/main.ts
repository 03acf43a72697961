// The page at /docs: Swagger UI on the server's own openapi.yaml.
import SwaggerUI from "swagger-ui-dist/swagger-ui-bundle.js";
import "swagger-ui-dist/swagger-ui.css";
import "../lib/theme";
import "./docs.css";

SwaggerUI({
  url: new URL("openapi.yaml", location.href).href,
  dom_id: "#spec",
  defaultModelsExpandDepth: 0,
  syntaxHighlight: { activated: false }, // Its colours lack contrast.
  validatorUrl: null, // Its default sends the spec's address to a site outside.
});
