/** The API reference at /docs/: Swagger UI, bundled, on this installation's own OpenAPI documents. */
import { render } from "preact";
import { useEffect, useRef } from "preact/hooks";
import SwaggerUI from "swagger-ui-dist/swagger-ui-es-bundle.js";
import "swagger-ui-dist/swagger-ui.css";
import { Logo } from "../../design";
import { translator } from "../../i18n";
import { apiDocsMessages } from "../../i18n/en/office/apidocs";
import "./apidocs.css";

const t = translator(apiDocsMessages);
const SERVICES = ["capture", "calculation", "reporting"] as const;

function Reference() {
  const asked = new URLSearchParams(location.search).get("service");
  const service = SERVICES.find((name) => name === asked) ?? SERVICES[0];
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    // With no `validatorUrl` it would send the document's address to another host.
    const options = { validatorUrl: null, deepLinking: true, defaultModelsExpandDepth: 0 };
    SwaggerUI({ ...options, domNode: main.current, url: `/${service}/openapi.json` });
  }, []);
  return (
    <>
      <header class="docs-head">
        <Logo />
        <nav class="row" aria-label={t("services")}>
          {SERVICES.map((name) => (
            <a key={name} href={`?service=${name}`} aria-current={name === service ? "page" : undefined}>
              {t(name)}
            </a>
          ))}
        </nav>
        <a href="/office/">{t("office")}</a>
      </header>
      <main ref={main} />
    </>
  );
}

render(<Reference />, document.body);
