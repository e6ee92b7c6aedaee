/** The design system. Icons come from `lucide-preact`. `./SiteMap` is apart, so that it can load later. */
import "./tokens.css";
import "./base.css";
import "./controls.css";

export * from "./Button";
export * from "./Dialog";
export * from "./feedback";
export * from "./fields";
export * from "./UnitSelect";
