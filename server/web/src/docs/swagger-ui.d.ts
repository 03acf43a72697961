declare module "swagger-ui-dist/swagger-ui-bundle.js" {
  export default function SwaggerUI(options: {
    url: string;
    dom_id: string;
    defaultModelsExpandDepth: number;
    syntaxHighlight: { activated: boolean };
    validatorUrl: null;
  }): void;
}
