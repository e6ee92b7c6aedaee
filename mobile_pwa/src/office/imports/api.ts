/** The capture service's routes for importing files. */
import { ApiError, type Capture } from "../../api";
import { links, projectPath, ROOT } from "../api/capture";
import type { PageOf } from "../parts/paging";
import { call, sendSigned } from "../shell/session";
import { t } from "../text";

export type Outcome = Capture["ImportOutcome"];
export type PastImport = Capture["ImportRecord"];
export type Withdrawn = Capture["WithdrawalOutcome"];
export type Sheet = Capture["SheetPreview"];
export type Fault = Capture["Fault"];
export type TableInfo = Capture["TableInfo"];
export type Mapping = Partial<Capture["ColumnMapping"]>;
export type Decision = Capture["ChangedRow"]["decision"];

export interface Options {
  mappings: Mapping[];
  changed_rows: Decision;
  decisions: Record<string, Decision>;
  overwrite: boolean;
  dry_run?: boolean;
  skip_bad_rows?: boolean;
  reason?: string;
}

export interface Step {
  stage: "sending" | "reading" | "comparing" | "storing";
  done: number;
  total?: number;
}

interface Line {
  progress?: Step;
  outcome?: Outcome;
  problem?: Capture["Problem"];
}

async function* linesOf(response: Response): AsyncGenerator<Line> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  while (reader) {
    const { value } = await reader.read().catch(() => ({ value: undefined }));
    if (value === undefined) return;
    const lines = (pending + value).split("\n");
    pending = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}

/** A browser won't read a file that was saved again after it was chosen, and would blame the network. */
async function stillThere(file: File): Promise<File> {
  try {
    await file.slice(0, 1).arrayBuffer();
    return file;
  } catch {
    throw new ApiError(0, t("import.fileChanged", { name: file.name }));
  }
}

export const isSetup = ({ name }: { name: string }) => name.toLowerCase() === "project.toml";

const mappingsPath = (id: string) => `${projectPath(id)}/import-mappings`;
const importsPath = (id: string, ...steps: string[]) => [projectPath(id), "imports", ...steps].join("/");

export const imports = {
  tables: () => call<TableInfo[]>("GET", `${ROOT}/import-tables`),
  template: (id: string) => `${projectPath(id)}/import-template`,
  mappings: async (id: string) => (await call<{ mappings: Mapping[] }>("GET", mappingsPath(id))).mappings,
  saveMapping: (id: string, body: Mapping) => call("POST", mappingsPath(id), { body }),
  deleteMapping: (id: string, name: string) => call("DELETE", mappingsPath(id), { query: { name } }),
  past: (id: string, after?: string) =>
    call<PageOf<PastImport>>("GET", importsPath(id), { query: { limit: 20, after } }),
  previewWithdrawal: (id: string, of: PastImport) =>
    call<Withdrawn>("GET", importsPath(id, of.id, "withdrawal-preview")),
  withdraw: (id: string, of: PastImport, reason: string) =>
    call<Withdrawn>("POST", importsPath(id, of.id, "withdrawal"), { body: { reason } }),

  originals: (id: string, of: PastImport) =>
    Promise.all(
      of.files.map(async ({ name, sha256 }) => {
        const response = await sendSigned("GET", links.file(id, sha256));
        return new File([await response.blob()], name);
      }),
    ),

  async send(
    id: string,
    files: File[],
    options: Options,
    onStep: (step: Step) => void,
    signal?: AbortSignal,
  ) {
    const body = new FormData();
    for (const file of files) body.append("files", await stillThere(file));
    body.append("options", JSON.stringify(options));
    onStep({ stage: "sending", done: 0 });
    const headers = { accept: "application/x-ndjson" };
    const response = await sendSigned("POST", importsPath(id), { body, headers, signal });
    for await (const { progress, outcome, problem } of linesOf(response)) {
      if (outcome) return outcome;
      if (problem) throw new ApiError(problem.status, problem.detail);
      if (progress) onStep(progress);
    }
    throw new ApiError(0, t("import.cutOff"));
  },
};
